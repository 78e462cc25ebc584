import random

from hypothesis import given
from hypothesis import strategies as st

from dayproof.engines.ledger import MAX_STRETCHES, Ledger, Swept, stretches
from dayproof.spans import Span


def test_a_scan_keeps_its_ends_and_its_longest_right_run():
    assert stretches(Span(10, 21), bytes([0, 1, 0, 1, 0, 0, 0, 1, 0, 0, 1, 0])) == [
        *(Swept(10, 10), Swept(11, 13, 2), Swept(14, 16), Swept(17, 20, 2), Swept(21, 21))
    ]


@given(st.lists(st.booleans(), min_size=1, max_size=300), st.integers(0, 299), st.randoms())
def test_chunks_in_any_order_add_up_to_the_truth(failed, anchor, draw):
    whole = Span(0, len(failed) - 1)
    anchor = whole.nearest(anchor)
    cuts = sorted({0, anchor, len(failed), *(draw.randrange(len(failed)) for _ in range(20))})
    chunks = [Span(cuts[i], cuts[i + 1] - 1) for i in range(len(cuts) - 1)]
    draw.shuffle(chunks)
    ledger = Ledger(anchor, whole)
    for chunk in chunks:
        ledger.add(stretches(chunk, bytes(failed[chunk.first : chunk.last + 1])))

    assert ledger.unswept(whole) == []
    assert sum(stretch.failures for stretch in ledger.swept) == sum(failed)
    assert not any(any(failed[span.first : span.last + 1]) for span in ledger.right())
    ends = [end for stretch in ledger.failing() for end in stretch.span]
    wrong = [at for at, bad in enumerate(failed) if bad]
    assert set(ends) <= set(wrong)
    assert {
        *[at for at in wrong if at < anchor][-1:],
        *[at for at in wrong if at >= anchor][:1],
    } <= set(ends)


def test_memory_does_not_grow_with_the_number_of_failures():
    draw, ledger = random.Random(1), Ledger(50_050, Span(0, 99_999))
    for first in range(0, 100_000, 50):
        failed = bytes(draw.random() < 0.1 and abs(first - 50_050) > 99 for _ in range(50))
        ledger.add(stretches(Span(first, first + 49), failed))
    assert len(ledger.swept) <= MAX_STRETCHES
    assert any(span.first <= 50_000 and span.last >= 50_149 for span in ledger.right())


def test_a_failure_found_by_another_engine_breaks_a_right_span():
    ledger = Ledger(5, Span(0, 20))
    ledger.add([Swept(0, 9)])
    ledger.proved.append(Span(10, 20))
    assert ledger.right([12]) == [Span(0, 11), Span(13, 20)]
