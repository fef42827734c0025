"""The two legs."""

from locostd.standard.table_info import Side

SIDES: tuple[Side, Side] = ("right", "left")
OTHER_SIDE: dict[Side, Side] = {"left": "right", "right": "left"}
