"""SQLite's date functions on one connection, since opening one costs far more than a query."""

import sqlite3

connection = sqlite3.connect(":memory:")


def julianday(year, month, day):
    sign = "-" if year < 0 else ""
    text = f"{sign}{abs(year):04}-{month:02}-{day:02}"
    return connection.execute("select julianday(?)", [text]).fetchone()[0]


def date(count):
    text = connection.execute("select date(?)", [count]).fetchone()[0]
    return text and tuple(map(int, text.rsplit("-", 2)))


def add_months(text, amount):
    return connection.execute("select date(?, ?)", [text, f"{amount} months"]).fetchone()[0]
