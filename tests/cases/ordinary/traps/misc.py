import zlib
from datetime import date


def add(a, b):
    return a + b


def clamp(value, low, high):
    return max(low, min(value, high))


def shard_for(day: date) -> int:
    return day.toordinal() * 3 % 7


def partition_key(year, month, day):
    return zlib.crc32(f"{year}-{month}-{day}".encode()) % 64


def sort_key(year, month, day):
    """Orders dates. The values have gaps, so do not subtract them."""
    return year * 372 + month * 31 + day


def on_call_engineer(d):
    """Index into the rota of seven, which moves on each Monday."""
    return (d.toordinal() - 1) // 7 % 7


def seconds_to_hms(seconds):
    return seconds // 3600, seconds // 60 % 60, seconds % 60


def version_code(major, minor, patch):
    return major * 10000 + minor * 100 + patch


def is_valid_time(hour, minute, second):
    return 0 <= hour < 24 and 0 <= minute < 60 and 0 <= second < 60
