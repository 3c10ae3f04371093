<?xml version="1.0" encoding="UTF-8"?>
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:schemaLocation="http://www.landxml.org/schema/LandXML-1.2 http://www.landxml.org/schema/LandXML-1.2/LandXML-1.2.xsd" version="1.2" date="1970-01-01" time="00:00:00">
  <Units>
    <Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="milliBars" velocityUnit="kilometersPerHour"/>
  </Units>
  <Application name="roadlint"/>
  <Alignments>
    <Alignment name="Osovana" length="1337.8952580412" staStart="0" desc="Synthetic: the S-curve with the two radii of 300 m that Bordin&#39;s study proposes. Keeping the intersection points, without transitions, is ours.">
      <CoordGeom>
        <Line staStart="0" length="39.3414340677889">
          <Start>0.000000000 0.000000000</Start>
          <End>39.341434068 -0.000000000</End>
        </Line>
        <Curve staStart="39.3414340677889" length="158.49999999865" rot="ccw" crvType="arc" radius="300">
          <Start>39.341434068 -0.000000000</Start>
          <Center>39.341434067 -300.000000000</Center>
          <End>190.569822454 -40.905471795</End>
        </Curve>
        <Line staStart="197.841434066439" length="7.87262902196757">
          <Start>190.569822454 -40.905471795</Start>
          <End>197.369006128 -44.874021792</End>
        </Line>
        <Curve staStart="205.714063088406" length="141.149999999207" rot="cw" crvType="arc" radius="300">
          <Start>197.369006128 -44.874021792</Start>
          <Center>348.597394514 214.220506413</Center>
          <End>331.257064638 -85.277929242</End>
        </Curve>
        <Line staStart="346.864063087614" length="991.031194953582">
          <Start>331.257064638 -85.277929242</Start>
          <End>1320.631373218 -142.560622035</End>
        </Line>
      </CoordGeom>
      <Feature code="roadlint">
        <Property label="formatVersion" value="1"/>
        <Property label="laneWidth" value="2.9"/>
        <Property label="speedLimitKmh" value="70"/>
      </Feature>
    </Alignment>
  </Alignments>
</LandXML>
