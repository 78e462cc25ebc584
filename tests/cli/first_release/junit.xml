<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="dayproof" tests="1" failures="0" errors="0" time="0.602">
  <testsuite name="dayproof" tests="1" failures="0" errors="0" time="0.602" skipped="0">
    <testcase classname="dayproof" name="l.py:leap (leap-year)" time="0.207">
      <system-out>l.py:leap   PASS
  read as   leap-year: (year) -&gt; is leap   (detected)
  claim     2001-01-01 .. 2004-12-31
  right     2001-01-01 .. 2004-12-31   (all 4 years swept)</system-out>
    </testcase>
  </testsuite>
</testsuites>
