"""A PDF's own pages, as pictures for the screen or at true size on a printer."""

import re
import sys
from typing import TYPE_CHECKING

from PySide6.QtCore import QMarginsF, QRectF, qInstallMessageHandler
from PySide6.QtGui import QImage, QPageLayout, QPageSize, QPainter
from PySide6.QtWidgets import QWidget

from rates_db.base.errors import InputError
from rates_db.base.pdfium import open_pdf

if TYPE_CHECKING:
    from PySide6.QtPrintSupport import QPrinter

LETTER_INCHES = (8.5, 11)
PRINT_DPI = 300
DIALOG_NEEDS_A_PRINTER = sys.platform != "linux"
"""With no printer installed, Qt's dialog for Windows and macOS closes without showing."""


def page_images(pdf: bytes, dpi: float) -> list[QImage]:
    images = []
    with open_pdf(pdf) as document:
        for page in document:
            bitmap = page.render(scale=dpi / 72, rev_byteorder=True)
            size = (bitmap.width, bitmap.height, bitmap.stride)
            images.append(QImage(bytes(bitmap.buffer), *size, QImage.Format.Format_RGB888).copy())
            bitmap.close()
    return images


def letter_printer(name: str = "") -> "QPrinter":
    from PySide6.QtPrintSupport import QPrinter, QPrinterInfo

    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    if name in QPrinterInfo.availablePrinterNames():
        printer.setPrinterName(name)
    printer.setDocName("RateDesk estimate")
    printer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter))
    return printer


def choose_printer(parent: QWidget, usual: str) -> "QPrinter | None":
    from PySide6.QtPrintSupport import QPrintDialog

    printer = letter_printer(usual)
    if DIALOG_NEEDS_A_PRINTER and printer.outputFormat() != printer.OutputFormat.NativeFormat:
        raise InputError("This computer has no printer. Add one, or save a PDF instead.")
    dialog = QPrintDialog(printer, parent)
    accepted = dialog.exec()
    dialog.deleteLater()
    return printer if accepted else None


def print_pdf(pdf: bytes, printer: "QPrinter") -> None:
    """Print a PDF at true size, measured in the printer's dots from the paper's corner."""
    printer.setResolution(PRINT_DPI)
    printer.setFullPage(True)
    printer.setPageOrientation(QPageLayout.Orientation.Portrait)
    printer.setPageMargins(QMarginsF())
    pages = page_images(pdf, PRINT_DPI)
    if printer.fromPage():
        pages = pages[printer.fromPage() - 1 : printer.toPage()]
    if not pages:
        raise InputError("Those pages do not exist. Print all pages.")
    painter = QPainter()
    if not painter.begin(printer):
        raise InputError("The printer did not take the job. Check it, or save a PDF instead.")
    area = QRectF(
        0, 0, LETTER_INCHES[0] * printer.logicalDpiX(), LETTER_INCHES[1] * printer.logicalDpiY()
    )
    painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    is_sound = True
    for at, page in enumerate(pages * copies):
        is_sound = at == 0 or printer.newPage()
        if not is_sound:
            printer.abort()
            break
        painter.drawImage(area, page)
    if not (_ends_well(painter, printer) and is_sound):
        raise InputError("The printer stopped before the end. Check it, or save a PDF instead.")


def _ends_well(painter: QPainter, printer: "QPrinter") -> bool:
    """Whether the last page and the end of the job went through.

    On Windows end() is true and leaves the printer idle whatever happened. Qt only logs a failure.
    """
    states, logged = [printer.printerState()], list[str]()
    usual = qInstallMessageHandler(lambda _kind, _where, text: logged.append(text))
    try:
        has_ended = painter.end()
    finally:
        qInstallMessageHandler(usual)
    states.append(printer.printerState())
    if printer.PrinterState.Error in states or printer.PrinterState.Aborted in states:
        return False
    return has_ended and not any(re.search("End(Page|Doc) failed", text) for text in logged)
