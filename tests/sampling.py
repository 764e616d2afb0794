"""A random case may hold nothing to judge, and any property is true of nothing. These keep such tests from passing."""

from hypothesis import given, settings

MOST_DRAWS = 30


def first_with(enough, draw):
    """The first case from `draw()` that holds enough to judge."""
    for _ in range(MOST_DRAWS):
        if enough(case := draw()):
            return case
    raise AssertionError(f"none of {MOST_DRAWS} random cases held enough to judge")


def assert_for_seeds(seeds, judge, at_least):
    """`judge(seed)` asserts a property, and returns whether there was something to judge, as `at_least` must."""
    judged = 0
    for seed in seeds:
        try:
            judged += bool(judge(seed))
        except Exception as error:
            error.add_note(f"with the seed {seed}")
            raise
    assert judged >= at_least, f"only {judged} of {len(seeds)} cases held something to judge"
    return judged


def assert_for_examples(strategy, judge, examples, at_least):
    """The same for the examples that Hypothesis draws."""
    judged = []

    @settings(max_examples=examples)
    @given(strategy)
    def run(example):
        judged.append(bool(judge(example)))

    run()
    assert sum(judged) >= at_least, f"only {sum(judged)} of {len(judged)} examples held something to judge"
