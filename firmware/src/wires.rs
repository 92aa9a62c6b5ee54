//! What each image's UART receives, and what it must send.

#[derive(Clone, Copy, PartialEq)]
pub enum Coding {
    Text,
    Defmt,
}

pub struct Wire {
    pub image: &'static str,
    pub coding: Coding,
    pub received: &'static [u8],
    pub expected: &'static str,
}

pub const WIRES: &[Wire] = &[
    Wire { image: "layouts", coding: Coding::Text, received: b"", expected: "every answer is right\n" },
    Wire {
        image: "modem", coding: Coding::Text,
        received: b"AT\r\r\nOK\r\n\r\nRING\r\nnoise OK\r\n\xFF+CS\r\n+CSQ: 21,0\r\n+CME ERROR: 10\r\n\r\nERROR\r\nOK\r?\n+CREG: 5\r\n\
            +COPS: \"cut off\r\n+COPS: \"Tele\"\r\n+CSQ: 300,0\r\n+CMTI: \"SM\",12\r\n+IPD,4:OK\r\nRING\r\n\
            +COPS: \"a name that is just one byte too long for its buffer..\"\r\nOK\r\n+IPD,0:",
        expected: "ready\nok\nring\nsignal 21 0\nerror 10\nerror\nregistration 5\nTele\nout of range\nmessage 12\n\
            data 4 177\nring\ntoo long\nok\n",
    },
    Wire {
        image: "gps", coding: Coding::Text,
        received: b"\xB5$GPGGA,12$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\
            \xB5\x62\x05\x01\x02\x00\x06\x01\x0F\x38\
            $GPGGA,123519,4807.038,S,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n\
            \xB5\x62\x05\x01\x03\x00$\r\n\x0F\x38\xB5\x62\xFF\xB5\x62\x01\x02\xF0\x00\
            $GPGGA,123519,4807.038,N,01131.000,E,1,300,0.9,545.4,M,46.9,M,,*7C\r\n\
            $GPTXT,a sentence that goes on for much longer than the standard allows any sentence to*00\r\n\
            $GPGGA,123519,48x7\r\n\xB5\x62\0\0\0\0\0\0",
        expected: "ready\nfix 12 35 19 28870380 6910000 8 545\nubx 5 1 2\nchecksum 71 90\nubx checksum\ntoo long\n\
            syntax 39 42\ntoo long\nsyntax 16 17\n",
    },
Wire { image: "slip", coding: Coding::Text, received: b"a\xDB\xDC\xDB\xDDb\xC0c\xDBxy\xC0\xDB\xC0d\xC0\xC0", expected: "ready\n 97 192 219 98 in 6\n 99 broken\n broken\n 100 in 1\n" },
    Wire {
        image: "gcode", coding: Coding::Defmt,
        received: b"N1 G1 X10.5 y-.25*71\n(lift) m3 ? ; a comment that is longer than the buffer G9\nG28\n%\n",
        expected: "ready\nCommand(78, 1)\nCommand(71, 1)\nParameter(88, 10500)\nParameter(89, -250)\nChecksum(71)\nEndOfLine\n\
            Command(77, 3)\nUnexpectedInput\nFull\nEndOfLine\nCommand(71, 28)\nEndOfLine\n",
    },
];
