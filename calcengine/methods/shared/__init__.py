"""The sections, grades and code rules that more than one kind uses. These names are public."""

from .box_sections import BoxSections
from .comparisons import Comparison, tabulate_comparisons
from .corrugation import Corrugation, CorrugationInput, corrugation, shear_modulus, wave_panel
from .plates.profile import PlateProfile
from .plates.section import PlateSection, plate_section
from .plates.sources import FU
from .plates.stresses import PlateStresses, axial_stress, outer_stress, plate_stresses
from .slabs import Slabs, slab_properties
from .sources import EN_1993_1_5, EN_1993_2, JTG_3362, JTG_D60, JTG_D64, MA_2018
from .traffic import LANE_FACTORS
from .web_buckling import (
    GLOBAL_BUCKLING,
    LOCAL_BUCKLING,
    WEB_RESISTANCE,
    GlobalBucklingInput,
    GlobalMode,
    LocalBucklingInput,
    LocalMode,
    Webs,
    WebSteel,
    global_buckling,
    local_buckling,
)

__all__ = [
    "EN_1993_1_5",
    "EN_1993_2",
    "FU",
    "GLOBAL_BUCKLING",
    "JTG_3362",
    "JTG_D60",
    "JTG_D64",
    "LANE_FACTORS",
    "LOCAL_BUCKLING",
    "MA_2018",
    "WEB_RESISTANCE",
    "BoxSections",
    "Comparison",
    "Corrugation",
    "CorrugationInput",
    "GlobalBucklingInput",
    "GlobalMode",
    "LocalBucklingInput",
    "LocalMode",
    "PlateProfile",
    "PlateSection",
    "PlateStresses",
    "Slabs",
    "WebSteel",
    "Webs",
    "axial_stress",
    "corrugation",
    "global_buckling",
    "local_buckling",
    "outer_stress",
    "plate_section",
    "plate_stresses",
    "shear_modulus",
    "slab_properties",
    "tabulate_comparisons",
    "wave_panel",
]
