"""Small usage files, made in memory."""

import io
import zipfile

import openpyxl

from rates_db.base.money import plain
from rates_db.usage.formats.recognize import open_sources
from rates_db.usage.model import ReadingOptions
from rates_db.usage.reader import read_usage


def read(content, **options):
    data = content.encode() if isinstance(content, str) else content
    return read_usage(open_sources(data), ReadingOptions(**options))


def bills_of(content, **options):
    return [f"{b.start} {b.end} {plain(b.therms)}" for b in read(content, **options).chosen.bills]


def workbook(*sheets):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(out)
    return out.getvalue()


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()


def series(name, readings, kind=1, uom=169, power=0):
    """One usage point of a Green Button feed. Each reading is (start, seconds, value)."""
    blocks = "".join(
        f"<IntervalReading><timePeriod><duration>{seconds}</duration><start>{start}</start>"
        f"</timePeriod><value>{value}</value></IntervalReading>"
        for start, seconds, value in readings
    )
    return f"""
    <entry><link rel="self" href="Point/{name}/Reading/1/Block/1"/>
      <content><IntervalBlock>{blocks}</IntervalBlock></content></entry>
    <entry><link rel="self" href="Point/{name}"/><title>{name}</title><content><UsagePoint>
      <ServiceCategory><kind>{kind}</kind></ServiceCategory></UsagePoint></content></entry>
    <entry><link rel="self" href="Point/{name}/Reading/1"/><link rel="related" href="Type/{name}"/>
      <content><MeterReading/></content></entry>
    <entry><link rel="self" href="Type/{name}"/><content><ReadingType><uom>{uom}</uom>
      <powerOfTenMultiplier>{power}</powerOfTenMultiplier></ReadingType></content></entry>"""


CENTRAL_TIME = """<entry><content><LocalTimeParameters><tzOffset>-21600</tzOffset>
    <dstOffset>3600</dstOffset></LocalTimeParameters></content></entry>"""


def feed(*parts):
    return f'<?xml version="1.0"?><feed xmlns="http://www.w3.org/2005/Atom">{"".join(parts)}</feed>'
