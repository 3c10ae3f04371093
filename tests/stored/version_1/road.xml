<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.landxml.org/schema/LandXML-1.2 http://www.landxml.org/schema/LandXML-1.2/LandXML-1.2.xsd" version="1.2" date="2027-01-15" time="08:00:00">
  <Units>
    <Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="milliBars" velocityUnit="kilometersPerHour"/>
  </Units>
  <CoordinateSystem epsgCode="32632"/>
  <Application name="roadlint"/>
  <Alignments>
    <Alignment name="Synthetic bend" length="800" staStart="1000">
      <CoordGeom>
        <Line staStart="1000" length="300">
          <Start>5034000.000000000 512000.000000000</Start>
          <End>5034000.000000000 512300.000000000</End>
        </Line>
        <Spiral staStart="1300" length="72" rot="ccw" spiType="clothoid" radiusStart="INF" radiusEnd="200" constant="120">
          <Start>5034000.000000000 512300.000000000</Start>
          <PI>5034000.000000000 512348.081716352</PI>
          <End>5034004.310012586 512371.767069658</End>
        </Spiral>
        <Curve staStart="1372" length="100" rot="ccw" crvType="arc" radius="200">
          <Start>5034004.310012586 512371.767069658</Start>
          <Center>5034201.078751144 512335.961154973</Center>
          <End>5034045.564207394 512461.719759777</End>
        </Curve>
        <Spiral staStart="1472" length="72" rot="ccw" spiType="clothoid" radiusStart="200" radiusEnd="INF" constant="120">
          <Start>5034045.564207394 512461.719759777</Start>
          <PI>5034060.701962548 512480.439282707</PI>
          <End>5034097.140333695 512511.809595987</End>
        </Spiral>
        <Line staStart="1544" length="256">
          <Start>5034097.140333695 512511.809595987</Start>
          <End>5034291.148029797 512678.833587837</End>
        </Line>
      </CoordGeom>
      <StaEquation staInternal="1600" staBack="1600" staAhead="2000" staIncrement="increasing"/>
      <Profile name="Synthetic bend">
        <ProfAlign name="Design">
          <PVI>1000 100</PVI>
          <ParaCurve length="200">1400 108</ParaCurve>
          <PVI>1800 104</PVI>
        </ProfAlign>
      </Profile>
      <Superelevation staStart="1372" staEnd="1472">
        <BeginRunoffSta>1300</BeginRunoffSta>
        <FullSuperSta>1372</FullSuperSta>
        <FullSuperelev>-7</FullSuperelev>
        <RunoffSta>1472</RunoffSta>
        <StartofRunoutSta>1544</StartofRunoutSta>
        <AdverseSE>non-adverse</AdverseSE>
      </Superelevation>
      <Feature code="roadlint">
        <Property label="formatVersion" value="1"/>
        <Property label="class" value="C2"/>
        <Property label="laneWidth" value="3.5"/>
        <Property label="speedLimitKmh" value="70"/>
      </Feature>
    </Alignment>
  </Alignments>
</LandXML>
