import runpy


def test_each_planted_fault_still_has_its_place(source):
    faults = runpy.run_path(str(source / "tests/faults/plant.py"))["read_faults"]()
    assert len(faults) >= 40
    for fault in faults:
        start, end = fault.span_in((source / fault.file).read_text())
        assert start < end
