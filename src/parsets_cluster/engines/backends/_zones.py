"""The names that DuckDB (through ICU) and Spark (through Java) have for time zones."""

import re
from datetime import timedelta, timezone, tzinfo

import pandas as pd

_OFFSET = re.compile(r"(?:GMT|UTC?)?([+-])(\d\d?)(?::?(\d\d))?(?::?(\d\d))?", re.IGNORECASE)
#: From java.time.ZoneId.SHORT_IDS, which ICU has too.
_SHORT_NAMES = {
    "ACT": "Australia/Darwin",
    "AET": "Australia/Sydney",
    "AGT": "America/Argentina/Buenos_Aires",
    "ART": "Africa/Cairo",
    "AST": "America/Anchorage",
    "BET": "America/Sao_Paulo",
    "BST": "Asia/Dhaka",
    "CAT": "Africa/Harare",
    "CNT": "America/St_Johns",
    "CST": "America/Chicago",
    "CTT": "Asia/Shanghai",
    "EAT": "Africa/Addis_Ababa",
    "ECT": "Europe/Paris",
    "EST": "-05:00",
    "HST": "-10:00",
    "IET": "America/Indiana/Indianapolis",
    "IST": "Asia/Kolkata",
    "JST": "Asia/Tokyo",
    "MIT": "Pacific/Apia",
    "MST": "-07:00",
    "NET": "Asia/Yerevan",
    "NST": "Pacific/Auckland",
    "PLT": "Asia/Karachi",
    "PNT": "America/Phoenix",
    "PRT": "America/Puerto_Rico",
    "PST": "America/Los_Angeles",
    "SST": "Pacific/Guadalcanal",
    "UT": "UTC",
    "VST": "Asia/Ho_Chi_Minh",
    "Z": "UTC",
}


def zone_named(name: str) -> tzinfo | None:
    """The zone that an engine means by a name, or None if Python has no such zone."""
    name = _SHORT_NAMES.get(name.upper(), name)
    try:
        if offset := _OFFSET.fullmatch(name):
            hours, minutes, seconds = (int(part or 0) for part in offset.groups()[1:])
            ahead = timedelta(hours=hours, minutes=minutes, seconds=seconds)
            return timezone(-ahead if offset[1] == "-" else ahead)
        return pd.Timestamp(0, tz=name).tzinfo
    except (KeyError, ValueError, OSError):
        return None
