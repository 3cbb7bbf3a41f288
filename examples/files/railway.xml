<?xml version="1.0" encoding="UTF-8"?>
<!-- A made-up railway of 1.6 km with two canted bends, and a siding. Points are northing, then easting. -->
<LandXML xmlns="http://www.landxml.org/schema/LandXML-1.2" version="1.2" date="2026-12-24" time="00:00:00">
  <Units>
    <Metric linearUnit="meter" areaUnit="squareMeter" volumeUnit="cubicMeter" temperatureUnit="celsius" pressureUnit="HPA"/>
  </Units>
  <CoordinateSystem epsgCode="25832"/>
  <Alignments>
    <Alignment name="Main line" length="1600" staStart="12000">
      <CoordGeom>
        <Line length="220">
          <Start>5411000.0000000 452000.0000000</Start>
          <End>5411075.4375176 452206.6619968</End>
        </Line>
        <Spiral spiType="clothoid" rot="ccw" radiusStart="INF" radiusEnd="600" length="90">
          <Start>5411075.4375176 452206.6619968</Start>
          <PI>5411096.0174513 452263.0409753</PI>
          <End>5411108.3937052 452290.3867875</End>
        </Spiral>
        <Curve rot="ccw" radius="600" length="310">
          <Start>5411108.3937052 452290.3867875</Start>
          <Center>5411655.0169449 452042.9943184</Center>
          <End>5411301.9521791 452528.1182935</End>
        </Curve>
        <Spiral spiType="clothoid" rot="ccw" radiusStart="600" radiusEnd="INF" length="90">
          <Start>5411301.9521791 452528.1182935</Start>
          <PI>5411326.2213798 452545.7809943</PI>
          <End>5411377.2579453 452577.3625058</End>
        </Spiral>
        <Line length="180">
          <Start>5411377.2579453 452577.3625058</Start>
          <End>5411530.3225182 452672.0791175</End>
        </Line>
        <Spiral spiType="clothoid" rot="cw" radiusStart="INF" radiusEnd="450" length="100">
          <Start>5411530.3225182 452672.0791175</Start>
          <PI>5411587.0498047 452707.1820565</PI>
          <End>5411613.3062859 452727.7812317</End>
        </Spiral>
        <Curve rot="cw" radius="450" length="260">
          <Start>5411613.3062859 452727.7812317</Start>
          <Center>5411335.5444241 453081.8269182</Center>
          <End>5411761.5864703 452936.9539570</End>
        </Curve>
        <Spiral spiType="clothoid" rot="cw" radiusStart="450" radiusEnd="INF" length="100">
          <Start>5411761.5864703 452936.9539570</Start>
          <PI>5411772.3304345 452968.5497804</PI>
          <End>5411786.6714085 453033.6998980</End>
        </Spiral>
        <Line length="250">
          <Start>5411786.6714085 453033.6998980</Start>
          <End>5411840.4152648 453277.8547626</End>
        </Line>
      </CoordGeom>
      <StaEquation staInternal="12800" staBack="12800" staAhead="12850"/>
      <Profile>
        <ProfAlign name="Design">
          <PVI>12000 312.0</PVI>
          <ParaCurve length="120">12420 317.04</ParaCurve>
          <ParaCurve length="160">13010 313.5</ParaCurve>
          <PVI>13600 318.22</PVI>
        </ProfAlign>
      </Profile>
      <Cant name="Design" gauge="1.435" rotationPoint="insideRail">
        <CantStation station="12000" appliedCant="0" curvature="ccw"/>
        <CantStation station="12220" appliedCant="0" curvature="ccw"/>
        <CantStation station="12310" appliedCant="90" curvature="ccw"/>
        <CantStation station="12620" appliedCant="90" curvature="ccw"/>
        <CantStation station="12710" appliedCant="0" curvature="ccw"/>
        <CantStation station="12890" appliedCant="0" curvature="cw"/>
        <CantStation station="12990" appliedCant="120" curvature="cw"/>
        <CantStation station="13250" appliedCant="120" curvature="cw"/>
        <CantStation station="13350" appliedCant="0" curvature="cw"/>
        <CantStation station="13600" appliedCant="0" curvature="cw"/>
      </Cant>
    </Alignment>
    <Alignment name="Siding" length="153" staStart="0">
      <CoordGeom>
        <Curve rot="cw" radius="300" length="33">
          <Start>5411013.7159123 452037.5749085</Start>
          <Center>5410731.9040984 452140.4442508</Center>
          <End>5411023.3054909 452069.1334628</End>
        </Curve>
        <Line length="120">
          <Start>5411023.3054909 452069.1334628</Start>
          <End>5411051.8298061 452185.6940198</End>
        </Line>
      </CoordGeom>
      <Profile>
        <ProfAlign name="Design">
          <PVI>0 312.48</PVI>
          <CircCurve length="24" radius="2000">60 313.2</CircCurve>
          <PVI>153 313.2</PVI>
        </ProfAlign>
      </Profile>
    </Alignment>
  </Alignments>
</LandXML>
