/** A small made-up file in each format that has a shape of its own. */
const point = (lat, lon, time) =>
  `<trkpt lat="${lat}" lon="${lon}"><ele>400</ele><time>1970-01-01T${time}</time></trkpt>\n`;

export const HAGGLE =
  '1\t2\t100\t400\t1\t0\n1\t3\t150\t150\t1\t0\n1\t2\t700\t800\t2\t300\n2\t1\t90\t420\t1\t0\n3\t2\t200\t600\t1\t0\n';

export const ONE_MOVEMENT =
  '0 100 0 50.5 0 50.5\n0 p0 1.5 1.5\n0 p1 4.5 1.5\n10 p0 21.5 1.5\n10 p1 4.5 1.5\n100 p0 21.5 46.5\n';

export const OBSMAT = `   7.8000000e+02   1.0000000e+00   8.5000000e+00   0.0000000e+00   3.5000000e+00   1.6e+00   0.0e+00   1.7e-01
   7.8000000e+02   2.0000000e+00   8.5000000e+00   0.0000000e+00   5.0350000e+02   0.0e+00   0.0e+00   0.0e+00
   7.8600000e+02   1.0000000e+00   9.1000000e+00   0.0000000e+00   3.6000000e+00   1.6e+00   0.0e+00   3.2e-01
`;

export const BONNMOTION = '0.0 0.0 0.0 10.0 20.0 0.0 15.0 20.0 0.0 20.0 20.0 10.0\n0.0 5.5 1.0E1\n';

export const NS2 = `# nodes: 2
$node_(0) set X_ 0.0
$node_(0) set Y_ 0.0
$node_(0) set Z_ 0.0
$god_ set-dist 0 1 1
$ns_ at 2.0 "$node_(0) setdest 30.0 40.0 5.0"
$ns_ at 7.0 "$node_(0) setdest 15.0 0.0 2.0"
$ns_ at 7.5 "$god_ set-dist 0 1 2"
$ns_ at 4.0 "$node_(1) set X_ 9.0"
$node_(1) set X_ 5.5
$node_(1) set Y_ 10.0
`;

export const GPX = `<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="test" xmlns="http://www.topografix.com/GPX/1/1">
<metadata><time>2020-01-01T00:00:00Z</time></metadata><wpt lat="1" lon="1"/>
<trk><name>Zoë &amp; co</name><trkseg>
${point('60.000', '10.000', '00:00:00Z')}${point('60.000', '10.002', '01:00:10+01:00')}</trkseg><trkseg>
${point('60.001', '10.002', '00:00:20.000Z')}</trkseg></trk>
<trk><trkseg>
${point('59.999', '10.000', '00:00:05Z')}${point('59.999', '10.000', '00:00:15Z')}</trkseg></trk>
</gpx>
`;

export const DEGREES = `timestamp,id,latitude,longitude
1970-01-01 00:00:00,a,60.0001,10.0001
1970-01-01 00:00:00,b,60.1001,10.0001
1970-01-01 00:01:40,a,60.0001,10.0021
`;

export const FRAMES =
  '# framerate: 25 fps\n# id frame x/cm y/cm z/cm\n1 50 100.5 200 176\n1 75 150.5 210 176\n2 50 300.5 -20 168\n';
