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

!define SETTINGS_KEY "Software\RateDesk"
!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\RateDesk"
!define BAD_OPTION 87
!define NEEDS_ELEVATION 740
!define FAILED 1603
!define APP_IS_OPEN 1618 ; Intune and SCCM try again later on this code.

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

Var Options
Var Scope ; /ALLUSERS or /CURRENTUSER
Var Previous
Var Policy

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_COMPONENTSPAGE_NODESC
!define MUI_WELCOMEPAGE_TEXT "Setup installs RateDesk for you alone, and needs no administrator. \
  To install it for every user of this computer, run Setup as an administrator.$\n$\n\
  Your quotes and catalog are kept."
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_COMPONENTS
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

!macro IfOption name
  ClearErrors
  ${GetOptions} $Options "${name}" $0
  ${IfNot} ${Errors}
!macroend

; What the installer and the uninstaller share. NSIS needs a copy of each function for each.
!macro Shared un
  Function ${un}ChooseScope
    SetRegView 64
    ${GetParameters} $Options
    UserInfo::GetAccountType
    Pop $1
    StrCpy $Scope /CURRENTUSER
    ${IfThen} $1 == Admin ${|} StrCpy $Scope /ALLUSERS ${|}
    !if "${un}" != ""
      ReadRegStr $0 HKLM "${UNINSTALL_KEY}" InstallLocation
      StrCpy $Scope /CURRENTUSER
      ${IfThen} $0 == $INSTDIR ${|} StrCpy $Scope /ALLUSERS ${|}
    !endif
    !insertmacro IfOption /CURRENTUSER
      StrCpy $Scope /CURRENTUSER
    ${EndIf}
    !insertmacro IfOption /ALLUSERS
      StrCpy $Scope /ALLUSERS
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
    !insertmacro IfOption /CLOSEAPP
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

Section "RateDesk"
  SectionIn RO
  Call RemoveProgram
  ClearErrors
  SetOutPath "$INSTDIR"
  File /r "${SOURCE}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  CreateShortcut "$SMPROGRAMS\RateDesk.lnk" "$INSTDIR\ratedeskw.exe"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayName "RateDesk"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\ratedeskw.exe"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr SHCTX "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\uninstall.exe" $Scope'
  WriteRegStr SHCTX "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" $Scope /S'
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" NoRepair 1
  SectionGetSize 0 $0
  WriteRegDWORD SHCTX "${UNINSTALL_KEY}" EstimatedSize $0
  ${If} $Policy != ""
    StrCpy $1 "$LOCALAPPDATA\RateDesk"
    ${IfThen} $Scope == /ALLUSERS ${|} StrCpy $1 "$APPDATA\RateDesk" ${|} ; ProgramData
    CreateDirectory $1
    CopyFiles /SILENT $Policy "$1\policy.toml"
  ${EndIf}
  ${If} ${Errors}
    !insertmacro Fail ${FAILED} "RateDesk could not be installed in $INSTDIR."
  ${EndIf}
  !insertmacro IfOption /SHARE=
    WriteRegStr SHCTX "${SETTINGS_KEY}" Share $0
  ${EndIf}
SectionEnd

Section /o "Desktop icon" DesktopIcon
  CreateShortcut "$DESKTOP\RateDesk.lnk" "$INSTDIR\ratedeskw.exe"
SectionEnd

Function .onInit
  Call ChooseScope
  ; uninstall.exe returns before it is done, so deployment tools remove through the installer.
  !insertmacro IfOption /UNINSTALL
    Call RemoveAll
    SetErrorLevel 0
    Quit
  ${EndIf}
  !insertmacro IfOption /POLICY=
    StrCpy $Policy $0
    ${IfNot} ${FileExists} $Policy
      !insertmacro Fail ${BAD_OPTION} "There is no policy file $Policy."
    ${EndIf}
  ${EndIf}
  !insertmacro IfOption /DESKTOP
    SectionSetFlags ${DesktopIcon} ${SF_SELECTED}
  ${ElseIf} ${FileExists} "$DESKTOP\RateDesk.lnk"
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
