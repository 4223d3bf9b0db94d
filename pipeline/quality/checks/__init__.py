"""Finding a corpus's faults before anything is trained.

`recording.inspect_recording` measures one recording, and its result can be cached. `find_problems` judges
the whole corpus from those measures, and is quick.
"""

from .problems import Problem
from .review import find_problems

__all__ = ["Problem", "find_problems"]
