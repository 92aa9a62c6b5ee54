//! What each job reads. All of it was made up for the purpose, with noise and lines that no arm knows.

/// The long operator fills the buffer.
pub(super) const MODEM: &[u8] = b"AT\r\r\nOK\r\nRING\r\n+CSQ: 21,4\r\n+CME ERROR: 10\r\n+CREG: 5\r\n+CMTI: \"SM\",7\r\nERROR\r\n\
    +COPS: \"An operator with a name that is as long as any can be\"\r\n+IPD,100:";

pub(super) const AT: &[u8] = b"AT\r\r\nOK\r\n\r\nRING\r\n\r\n+CLIP: \"+31201234567\",145\r\n\r\n+CSQ: 21,4\r\n\r\n+CREG: 5\r\n\
    \r\n+CGREG: 1\r\n\r\n+CEREG: 2\r\nAT+GMR\r\r\nRevision 1.7\r\n\r\nOK\r\n\r\n+CGATT: 1\r\n\r\n+CMTI: \"SM\",12\r\n\r\nERROR\r\n\
    \r\n+COPS: 0,0,\"Northern Mobile\"\r\n\r\n+CME ERROR: 10\r\n\r\n+CTZV: -20\r\n\r\n+CBC: 1,87\r\n\r\n+UUSORD: 3,1024\r\n\r\n+UUSOCL: 3\r\n";

pub(super) const NMEA: &[u8] =
    b"$GPGGA,123519.00,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*69\r\n\
    $GPRMC,123519.00,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W,A*29\r\n\
    $GPTXT,01,01,02,ANTENNA OK*36\r\n\
    $GPGLL,4916.450,N,12311.120,W,225444.00,A,A*72\r\n\
    \xB5\x62noise$GPVTG,054.7,T,034.4,M,005.5,N,010.2,K,A*25\r\n\
    $GPGSA,A,3,04,05,,09,12,,,24,,,,,2.5,1.3,2.1*39\r\n\
    $GPVTG,954.7,T,034.4,M,005.5,N,010.2,K,A*25\r\n\
    $GPGSV,2,1,08,01,40,083,46,02,17,308,41,12,07,344,39,14,22,228,45*75\r\n\
    $GPZDA,201530.00,04,07,2002,00,00*60\r\n";

pub(super) const METER: &[u8] = b"/ABC5METER\r\n\r\n1-3:0.2.8(50)\r\n0-0:1.0.0(310719084205S)\r\n0-0:96.14.0(0002)\r\n\
    1-0:1.8.1(004426.118*kWh)\r\n1-0:1.8.2(002399.507*kWh)\r\n1-0:2.8.1(000244.009*kWh)\r\n1-0:2.8.2(000071.930*kWh)\r\n\
    1-0:1.7.0(01.193*kW)\r\n1-0:2.7.0(00.020*kW)\r\n0-0:96.7.21(00013)\r\n0-0:96.7.9(00002)\r\n1-0:32.32.0(00004)\r\n\
    1-0:52.32.0(00001)\r\n1-0:72.32.0(00007)\r\n1-0:32.36.0(00003)\r\n\xFF\0noise\r\n0-0:96.13.0()\r\n1-0:32.7.0(230.1*V)\r\n\
    1-0:52.7.0(229.4*V)\r\n1-0:72.7.0(231.8*V)\r\n1-0:31.7.0(001*A)\r\n1-0:51.7.0(002*A)\r\n1-0:71.7.0(003*A)\r\n";

pub(super) const STATION: &[u8] =
    b"T=215;TMIN=-40;TMAX=312;DEWPT=-12;RH=67;P=1013250;DP=-35;\xFF?noise;WIND=124;GUST=380;\
    DIR=270;RAIN=15;VOLS=33x;LUX=104000;S12=-4096;UNIT=metric_2;";

pub(super) const HTTP: &[u8] = b"GET /api/v1/sensors/7?since=1700000000 HTTP/1.1\r\nHost: device.example\r\n\
    User-Agent: Mozilla/5.0 (X11; Linux x86_64)\r\nAccept: application/json, text/plain\r\nX-Empty:\r\n\
    Accept-Encoding: gzip, deflate\r\nConnection: keep-alive\r\n\r\n";

pub(super) const GCODE: &[u8] = b"N1 G1 X10.5 Y-2 F300*71\n(lift) m3 ; on\ng0 z.25\n%";
pub(super) const LOG: &[u8] = b"boot ok, link up, ERR, ERROR none, ERROR 42";
