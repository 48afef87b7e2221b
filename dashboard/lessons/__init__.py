"""The lessons of /learn, in order: their words, controls and questions. The mathematics is in grass_core."""

from .dense import DENSE
from .foundations import COMB, FREQUENCIES, RESISTORS, STRETCH
from .method import ONE_EDGE, POWER, SIGMA, THRESHOLD

LESSONS = (RESISTORS, FREQUENCIES, STRETCH, COMB, POWER, ONE_EDGE, THRESHOLD, SIGMA, DENSE)
