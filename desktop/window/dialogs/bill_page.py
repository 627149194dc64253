"""A page of a PDF bill, with the figures that were taken from it marked."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QWidget

from desktop.window.widgets import basics
from rates_db.usage.pdf.document import Picture
from rates_db.usage.pdf.page import Box

_NARROWEST = 720
"""Pixels. A page that is any narrower cannot be read, so it scrolls sideways."""
_MARK, _CURRENT = QColor(255, 214, 0, 80), QColor("#b3261e")
"""The paper is white in every theme."""


class _Paper(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.image, self.points_wide = QImage(), 1.0
        self.marks: list[Box] = []
        self.current: list[Box] = []

    def place_of(self, box: Box) -> QRectF:
        zoom = self.width() / self.points_wide
        size = ((box.right - box.left) * zoom, (box.bottom - box.top) * zoom)
        return QRectF(box.left * zoom, box.top * zoom, *size).adjusted(-3, -1, 3, 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawImage(self.rect(), self.image)
            for box in self.marks:
                painter.fillRect(self.place_of(box), _MARK)
            painter.setPen(QPen(_CURRENT, 2))
            for box in self.current:
                painter.drawRect(self.place_of(box))


class BillPage(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.paper, self._whole = _Paper(), QImage()
        self.setWidget(self.paper)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        basics.named(self, "The bill's page")

    def show_picture(self, picture: Picture, marks: list[Box]) -> None:
        size = (picture.width, picture.height, picture.stride)
        self._whole = QImage(picture.pixels, *size, QImage.Format.Format_RGB888).copy()
        self.paper.points_wide, self.paper.marks = picture.width / picture.scale, marks
        self._fit()

    def point_to(self, boxes: list[Box]) -> None:
        self.paper.current = boxes
        self.paper.update()
        if boxes:
            center = self.paper.place_of(boxes[0]).center().toPoint()
            self.ensureVisible(center.x(), center.y(), 140, 140)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        if self._whole.isNull():
            return
        width = max(_NARROWEST, self.viewport().width())
        self.paper.image = self._whole.scaledToWidth(
            round(width * self.devicePixelRatioF()), Qt.TransformationMode.SmoothTransformation
        )
        self.paper.resize(width, width * self._whole.height() // self._whole.width())
        self.point_to(self.paper.current)
