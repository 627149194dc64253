; RateDesk's installer. docs/deploying.md lists its options and exit codes.
; The build defines VERSION, SOURCE (the frozen folder), ICON and OUT, and may define SIGN and QUICK.

!ifndef STUB
  ; A 32-bit installer installs nothing under Wine. NSIS for Windows ships only that kind.
  !define STUB amd64-unicode
!endif
Target ${STUB}
!ifdef QUICK
  SetCompress off
!else
  SetCompressor /SOLID lzma
  SetCompressorDictSize 64
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include WordFunc.nsh
!include x64.nsh

!define SETTINGS_KEY "Software\RateDesk"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\RateDesk"
!define BAD_OPTION 87
!define NEEDS_ELEVATION 740
!define OLD_WINDOWS 1150
!define FAILED 1603
!define APP_IS_OPEN 1618 ; Intune and SCCM try again later on this code.
!define BUILD_1809 17763 ; The oldest Windows that Qt 6 runs on.

Name "RateDesk"
OutFile "${OUT}"
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
BrandingText "RateDesk ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "RateDesk"
VIAddVersionKey FileDescription "RateDesk setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright ""
!ifdef SIGN
  !uninstfinalize '${SIGN} "%1"' = 0
!endif

Var Options ; What is still to be read of the command line
Var Scope ; /ALLUSERS or /CURRENTUSER
Var Previous
Var Policy
Var Share
Var HasShare ; An empty /SHARE= clears the share.
Var CloseApp
Var Removing
Var WantsIcon

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_WELCOMEPAGE_TEXT "Setup installs RateDesk for you alone, and needs no administrator. \
  To install it for every user of this computer, run Setup as an administrator.$\n$\n\
  Your quotes and catalog are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_COMPONENTS
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE GiveItsOwnFolder
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!macro Fail code text
  MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel ${code}
  Quit
!macroend

; Puts in `value` what follows `name` in the option $0, less any single quotes around it.
!macro TakeValue name value
  StrLen $1 "${name}"
  StrCpy ${value} $0 "" $1
  StrCpy $1 ${value} 1
  StrCpy $2 ${value} 1 -1
  ${If} "$1$2" == "''"
    StrCpy ${value} ${value} -1 1
  ${EndIf}
!macroend

!macro RefuseIfIn text word why
  ClearErrors
  ${WordFind} "${text}" "${word}" "E*" $1
  ${IfNot} ${Errors}
    !insertmacro Fail ${BAD_OPTION} "${why}"
  ${EndIf}
!macroend

; What the installer and the uninstaller share. NSIS needs a copy of each function for each.
!macro Shared un
  ; Moves the first option from $Options to $0, without its double quotes. It ends at an unquoted
  ; space before a slash. NSIS's GetOptions skips a quoted option, and ends a value at any slash.
  Function ${un}NextOption
    StrCpy $0 ""
    StrCpy $3 0 ; 1 within quotes
    ${DoWhile} $Options != ""
      StrCpy $1 $Options 1
      StrCpy $Options $Options "" 1
      ${If} $1 == '"'
        IntOp $3 $3 !
        ${Continue}
      ${EndIf}
      ${If} $1 == " "
      ${AndIf} $3 = 0
        StrCpy $2 $Options 1
        ${IfThen} $2 == '"' ${|} StrCpy $2 $Options 1 1 ${|}
        ${IfThen} $2 == "/" ${|} ${Break} ${|}
        ${IfThen} $2 == " " ${|} ${Continue} ${|}
      ${EndIf}
      StrCpy $0 "$0$1"
    ${Loop}
  FunctionEnd

  Function ${un}ReadOptions
    ${GetParameters} $Options
    ${DoWhile} $Options != ""
      Call ${un}NextOption
      StrCpy $1 $0 8
      StrCpy $2 $0 7
      StrCpy $3 $0 3
      ${If} $1 == /POLICY=
      ${AndIf} $0 != /POLICY=
        !insertmacro TakeValue /POLICY= $Policy
      ${ElseIf} $2 == /SHARE=
        !insertmacro TakeValue /SHARE= $Share
        StrCpy $HasShare yes
      ${ElseIf} $3 == /D= ; NSIS reads this one itself, unless it is quoted.
        !insertmacro TakeValue /D= $3
        StrCpy $INSTDIR $3
      ${ElseIf} $0 == /ALLUSERS
      ${OrIf} $0 == /CURRENTUSER
        StrCpy $Scope $0
      ${ElseIf} $0 == /CLOSEAPP
        StrCpy $CloseApp yes
      ${ElseIf} $0 == /DESKTOP
        StrCpy $WantsIcon yes
      ${ElseIf} $0 == /UNINSTALL
        StrCpy $Removing yes
      ${Else} ; Deployment tools add options of their own, such as /quiet, and those are passed over.
        !insertmacro RefuseIfIn $0 POLICY "Setup does not understand the option $0."
        !insertmacro RefuseIfIn $0 SHARE "Setup does not understand the option $0."
      ${EndIf}
    ${Loop}
  FunctionEnd

  Function ${un}ChooseScope
    SetRegView 64
    Call ${un}ReadOptions
    UserInfo::GetAccountType
    Pop $1
    ${If} $Scope == ""
      StrCpy $Scope /CURRENTUSER
      !if "${un}" == ""
        ${IfThen} $1 == Admin ${|} StrCpy $Scope /ALLUSERS ${|}
      !else
        ReadRegStr $0 HKLM "${UNINSTALL_KEY}" InstallLocation
        ${IfThen} $0 == $INSTDIR ${|} StrCpy $Scope /ALLUSERS ${|}
      !endif
    ${EndIf}
    ${If} $Scope == /ALLUSERS
      ${If} $1 != Admin
        !insertmacro Fail ${NEEDS_ELEVATION} "This is for all users. Run it as an administrator."
      ${EndIf}
      SetShellVarContext all
    ${EndIf}
    ReadRegStr $Previous SHCTX "${UNINSTALL_KEY}" InstallLocation
  FunctionEnd

  ; A running program cannot be opened for writing. The call in progress is saved as it is typed.
  Function ${un}WaitUntilClosed
    ${If} $CloseApp == yes
      nsExec::Exec '"$SYSDIR\taskkill.exe" /F /IM ratedeskw.exe /IM ratedesk.exe'
      Pop $0
      Sleep 2000
    ${EndIf}
    check:
    ClearErrors
    ${If} ${FileExists} "$Previous\ratedeskw.exe"
      FileOpen $0 "$Previous\ratedeskw.exe" a
      FileClose $0
    ${EndIf}
    ${If} ${FileExists} "$Previous\ratedesk.exe"
      FileOpen $0 "$Previous\ratedesk.exe" a
      FileClose $0
    ${EndIf}
    ${If} ${Errors}
      MessageBox MB_RETRYCANCEL "RateDesk is open. Close it, then press Retry." /SD IDCANCEL IDRETRY check
      SetErrorLevel ${APP_IS_OPEN}
      Quit
    ${EndIf}
  FunctionEnd

  ; Only RateDesk's own files go, in case the folder holds others.
  Function ${un}RemoveProgram
    ${IfThen} $Previous == "" ${|} Return ${|}
    Call ${un}WaitUntilClosed
    DeleteRegValue SHCTX "${UNINSTALL_KEY}" DisplayVersion ; From here on it is not detected.
    RMDir /r "$Previous\_internal"
    Delete "$Previous\ratedesk.exe"
    Delete "$Previous\ratedeskw.exe"
    Delete "$Previous\THIRD-PARTY-NOTICES.txt"
    Delete "$Previous\uninstall.exe"
    ${If} ${FileExists} "$Previous\_internal\*.*"
      !insertmacro Fail ${FAILED} "Some files in $Previous could not be removed."
    ${EndIf}
    RMDir "$Previous"
  FunctionEnd

  Function ${un}RemoveAll
    Call ${un}RemoveProgram
    Delete "$SMPROGRAMS\RateDesk.lnk"
    Delete "$DESKTOP\RateDesk.lnk"
    DeleteRegKey SHCTX "${UNINSTALL_KEY}"
    DeleteRegKey SHCTX "${SETTINGS_KEY}"
  FunctionEnd
!macroend
!insertmacro Shared ""
!insertmacro Shared "un."

; Uninstalling removes _internal whole, so the program never shares a folder with another.
Function GiveItsOwnFolder
  ${GetFileName} $INSTDIR $0
  ${If} $0 != RateDesk
  ${AndIf} $INSTDIR != $Previous
    StrCpy $INSTDIR "$INSTDIR\RateDesk"
  ${EndIf}
FunctionEnd

!macro Icacls options
  nsExec::Exec '"$SYSDIR\icacls.exe" "$1" ${options} /Q'
  Pop $0
  ${IfThen} $0 != 0 ${|} SetErrors ${|}
!macroend

; Any user may make a folder in ProgramData, and so may have made this one. It is taken over for
; Administrators (544) and SYSTEM (18), and Users (545) may only read it.
Function PlacePolicy
  StrCpy $1 "$LOCALAPPDATA\RateDesk"
  ${If} $Scope == /ALLUSERS
    StrCpy $1 "$APPDATA\RateDesk" ; ProgramData
    CreateDirectory $1
    !insertmacro Icacls "/setowner *S-1-5-32-544 /T"
    !insertmacro Icacls "/reset /T"
    !insertmacro Icacls "/inheritance:r /grant:r *S-1-5-32-544:(OI)(CI)F *S-1-5-18:(OI)(CI)F *S-1-5-32-545:(OI)(CI)RX"
  ${EndIf}
  ${If} $Policy != ""
  ${AndIf} $Policy != "$1\policy.toml"
    CreateDirectory $1
    CopyFiles /SILENT $Policy "$1\policy.toml"
  ${EndIf}
FunctionEnd

Section "RateDesk"
  SectionIn RO
  ${If} $INSTDIR != $Previous
  ${AndIf} ${FileExists} "$INSTDIR\_internal\*.*"
  ${AndIfNot} ${FileExists} "$INSTDIR\ratedesk.exe"
    !insertmacro Fail ${BAD_OPTION} "$INSTDIR holds another program. Choose another folder."
  ${EndIf}
  Call RemoveProgram
  ClearErrors
  SetOutPath "$INSTDIR"
  File /r "${SOURCE}\*" ; NSIS for Windows splits a path only at a backslash.
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\RateDesk.lnk" "$INSTDIR\ratedeskw.exe"
  Call PlacePolicy
  ${If} ${Errors}
    !insertmacro Fail ${FAILED} "RateDesk could not be installed in $INSTDIR."
  ${EndIf}
  ${If} $HasShare == yes
    WriteRegStr SHCTX "${SETTINGS_KEY}" Share $Share
  ${EndIf}
SectionEnd

Section /o "Desktop icon" DesktopIcon
  CreateShortcut "$DESKTOP\RateDesk.lnk" "$INSTDIR\ratedeskw.exe"
SectionEnd

; Deployment tools take DisplayVersion to mean that all went well, so it is written last.
Section "-Register"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayName "RateDesk"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\ratedeskw.exe"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe" $Scope'
  WriteRegStr SHCTX "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" $Scope /S'
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoRepair 1
  SectionGetSize 0 $0
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" EstimatedSize $0
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
SectionEnd

; A relative path is found now, before SetOutPath changes the working folder: there, or else
; beside the installer.
Function FindPolicy
  StrCpy $0 $Policy
  ${IfNot} ${FileExists} $0
  ${AndIf} ${FileExists} "$EXEDIR\$0"
    StrCpy $0 "$EXEDIR\$0"
  ${EndIf}
  ${IfNot} ${FileExists} $0
    !insertmacro Fail ${BAD_OPTION} "There is no policy file $0."
  ${EndIf}
  GetFullPathName $Policy $0
FunctionEnd

Function .onInit
  Call ChooseScope
  ; uninstall.exe returns before it is done, so deployment tools remove through the installer.
  ${If} $Removing == yes
    Call RemoveAll
    SetErrorLevel 0
    Quit
  ${EndIf}
  ${IfNot} ${AtLeastBuild} ${BUILD_1809}
  ${OrIfNot} ${RunningX64}
    !insertmacro Fail ${OLD_WINDOWS} "RateDesk needs 64-bit Windows 10, version 1809, or later."
  ${EndIf}
  ; NSIS takes all that follows /D= for the folder.
  !insertmacro RefuseIfIn $INSTDIR POLICY= "/D= must be the last option."
  !insertmacro RefuseIfIn $INSTDIR SHARE= "/D= must be the last option."
  ${If} $Policy != ""
    Call FindPolicy
  ${EndIf}
  ${If} $WantsIcon == yes
  ${OrIf} ${FileExists} "$DESKTOP\RateDesk.lnk"
    SectionSetFlags ${DesktopIcon} ${SF_SELECTED}
  ${EndIf}
  ${If} $INSTDIR != "" ; given with /D=
  ${ElseIf} $Previous != ""
    StrCpy $INSTDIR $Previous
  ${ElseIf} $Scope == /ALLUSERS
    StrCpy $INSTDIR "$PROGRAMFILES64\RateDesk"
  ${Else}
    StrCpy $INSTDIR "$LOCALAPPDATA\Programs\RateDesk"
  ${EndIf}
FunctionEnd

Function .onInstFailed
  SetErrorLevel ${FAILED}
FunctionEnd

Function un.onInit
  Call un.ChooseScope
FunctionEnd

Section Uninstall
  Call un.RemoveAll
SectionEnd
