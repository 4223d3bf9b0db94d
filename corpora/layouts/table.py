"""The layouts, in the order that they are tried: from the most particular to the most general."""

from collections.abc import Callable

from .asterisk import read_asterisk
from .common_voice import read_common_voice
from .diphones import read_diphone_index, read_diphone_prompts
from .festvox import read_festvox
from .folder import Folder
from .kaldi import read_kaldi
from .listing import Listing
from .sheets import read_any_sheets, read_named_sheet, read_prompt_list
from .sidecars import read_pairs
from .units import read_units

LAYOUTS: tuple[Callable[[Folder], Listing | None], ...] = (
    read_festvox,
    read_diphone_prompts,
    read_diphone_index,
    read_asterisk,
    read_named_sheet,
    read_kaldi,
    read_common_voice,
    read_any_sheets,
    read_pairs,
    read_units,
    read_prompt_list,
)
