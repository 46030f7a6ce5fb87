"""What only the papers' experiments use. No bundled model needs it; importing it registers its parts."""

from .features import association, baselines, conjunctions, derived, morphology, predicates  # noqa: F401
from .taggers import hmm, maxent  # noqa: F401
