"""Scales whose every step has a word of its own."""

from collections.abc import Iterator, Set

#: Commas part the steps, and bars part the ways to write one step.
_WORDS = (
    "never|not at all, almost never|hardly ever|very rarely, rarely|seldom|infrequently, occasionally"
    "|once in a while, sometimes|some of the time, about half the time, regularly, often|frequently, "
    "very often|very frequently, usually|most of the time|mostly, almost always|nearly always, "
    "always|all the time|all of the time",
    "never, rarely|less often, yearly|annually|once a year, a few times a year|several times a year, "
    "quarterly, less than monthly|less than once a month, monthly|once a month|every month, "
    "a few times a month|several times a month|fortnightly, less than weekly|less than once a week, "
    "weekly|once a week|every week, twice a week, a few times a week|several times a week, "
    "most days|almost daily|almost every day, daily|once a day|every day, "
    "a few times a day|several times a day, hourly",
    "never, once, twice, more than once|more than twice|several times, many times",
    "none|not at all|nothing, very little|hardly any, not much|little|a little|only a little|few|a few"
    "|slightly, some|somewhat, a moderate amount|a fair amount|moderately, quite a bit|quite a lot, "
    "a lot|lots|much|many|very, most|very much|a great deal|extremely, all|completely",
    "worst|terrible|awful, very poor|very bad, poor|bad, below average, fair, "
    "average|ok|okay|neutral|acceptable|satisfactory|adequate, above average, good, very good|vgood, "
    "great, excellent, outstanding|best",
    "unacc|unacceptable, acc|acceptable, good, vgood|very good",
    "none|no|zero, lowest|very low|vlow, low|lo|lower, lower middle|low medium|medium low|below average, "
    "medium|med|mid|middle|moderate|normal|average|intermediate, "
    "upper middle|medium high|above average, high|hi|higher|upper, very high|vhigh|highest, "
    "critical|extreme|urgent",
    "none|no|absent|normal, minimal|trace, mild|minor|slight|light|weak, moderate|medium|average, "
    "marked|major|serious, severe|heavy|strong, very severe|very strong, critical|extreme, fatal",
    "none, tiny|very small|extra small|x small, small, medium|med|mid|midsize|regular, large|big, "
    "very large|extra large|x large, huge|xx large",
    "short, medium|average, long|tall",
    "cold, cool, mild, warm, hot",
    "slow, medium|moderate, fast",
    "soft|easy, medium|moderate|normal, hard|difficult",
    "early, mid|middle, late",
    "too little|too few|too low, about right|just right, too much|too many|too high",
    "definitely not|definitely no, probably not|probably no, maybe|possibly|might or might not, "
    "probably|probably yes, definitely|definitely yes",
    "novice, beginner|basic, intermediate, advanced, expert",
    "infant|baby, toddler, child, teen|teenager|adolescent|youth, young|young adult, adult, "
    "middle|middle aged|middle age, old|senior|elderly",
    "freshman, sophomore, junior, senior",
    "underweight, normal|normal weight|healthy, overweight, obese",
    "rare, medium rare, medium, medium well, well|well done",
    "bronze, silver, gold, platinum",
    "none|no schooling, primary|elementary, less than high school|less than high school degree"
    "|lt high school, some high school, secondary|high school|high school degree|high school graduate"
    "|high school diploma, some college|some college or associate degree, associate|associate degree"
    "|associate's degree|junior college, tertiary|college|university|bachelor|bachelors|bachelor's"
    "|bachelor degree|bachelor's degree|bachelor's degree or higher|college degree|college graduate, "
    "master|masters|master's|master's degree|graduate|graduate degree|postgraduate, doctorate|phd",
    "first|1st, second|2nd, third|3rd, fourth|4th, fifth|5th, sixth|6th, seventh|7th, eighth|8th, "
    "ninth|9th, tenth|10th, eleventh|11th, twelfth|12th",
    "zero|none, one, two, three, four, five, six, seven, eight, nine, ten, eleven, twelve, more",
    "morning, noon|midday|mid day, afternoon, evening, night",
    "spring, summer, autumn|fall, winter",
    "monday, tuesday, wednesday, thursday, friday, saturday, sunday",
    "january, february, march, april, may, june, july, august, september, october, november, december",
)
#: Any two of these may mean something else ("M" and "S", "Mar" and "Sep"), so they take three.
_SHORT_FORMS = (
    "monday|mon|mo, tuesday|tue|tues|tu, wednesday|wed|weds|we, thursday|thu|thur|thurs|th, friday|fri|fr, "
    "saturday|sat|sa, sunday|sun|su",
    "january|jan, february|feb, march|mar, april|apr, may, june|jun, july|jul, august|aug, "
    "september|sep|sept, october|oct, november|nov, december|dec",
    "xxs, xs, s, m, l, xl, xxl|2xl, xxxl|3xl",
    "l, m, h",
    "i, ii, iii, iv, v, vi, vii, viii, ix, x, xi, xii, xiii, xiv, xv",
)
_VOCABULARIES = [
    ({word: place for place, step in enumerate(vocabulary.split(", ")) for word in step.split("|")}, fewest)
    for vocabularies, fewest in ((_WORDS, 2), (_SHORT_FORMS, 3))
    for vocabulary in vocabularies
]


def vocabulary_places(words: Set[str]) -> Iterator[dict[str, int]]:
    """For each vocabulary that holds enough of the words, their places on it."""
    for vocabulary, fewest in _VOCABULARIES:
        places = {word: vocabulary[word] for word in words & vocabulary.keys()}
        # Beside one other word, "no" and "none" are just a yes-or-no question.
        if len(set(places.values())) >= max(fewest, 3 if places.keys() & {"no", "none"} else 0):
            yield places
