<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="panel.seg" tests="10" failures="1" errors="0" skipped="1" time="0.003705" timestamp="2026-12-20T02:48:04.173Z">
  <testsuite name="panel.seg" tests="10" failures="1" errors="0" skipped="1" time="0.003705" timestamp="2026-12-20T02:48:04.173Z">
    <properties>
      <property name="format" value="segctl-report"/>
      <property name="version" value="1"/>
      <property name="tool_version" value="0.1.0"/>
      <property name="outcome" value="fail"/>
      <property name="unit" value="SN1"/>
      <property name="station" value="3"/>
      <property name="chip" value="tm1723"/>
      <property name="bridge" value="sim:chip"/>
      <property name="board" value="segctl.toml"/>
    </properties>
    <testcase name="line 2: init" classname="panel.seg" time="0.000071"/>
    <testcase name="line 3: text 1.7" classname="panel.seg" time="0.000071"/>
    <testcase name="line 4: icon wifi on" classname="panel.seg" time="0.000071"/>
    <testcase name="line 5: pwm white=50%" classname="panel.seg" time="0.000071"/>
    <testcase name="line 6: sim switches 2" classname="panel.seg" time="0.000275"/>
    <testcase name="line 7: sim press menu" classname="panel.seg" time="0.000216"/>
    <testcase name="line 8: sim tap KS2:KI3" classname="panel.seg" time="0.000282"/>
    <testcase name="line 9: sim turn cw" classname="panel.seg" time="0.000163"/>
    <testcase name="line 10: expect no-keys --for 0s" classname="panel.seg" time="0.000345">
      <failure message="expected no keys, but found menu down: stuck or shorted" type="fail">expected no keys, but found menu down: stuck or shorted</failure>
    </testcase>
    <testcase name="line 11: sleep 10ms" classname="panel.seg" time="0.000000">
      <skipped message="not-run"/>
    </testcase>
  </testsuite>
</testsuites>
