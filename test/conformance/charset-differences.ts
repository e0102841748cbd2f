// Where byteplan, which follows the WHATWG Encoding Standard ("the web"), and GNU iconv read a code differently:
// `onlyOurs` and `onlyIconv` are codes that the other refuses, and `other` are codes that both read, but not alike.

const CONTROLS = 'The web reads the unassigned bytes from 80 to 9f as control characters, as Windows does.';

export const DIFFERENCES = {
  'KOI8-U': { other: 'ae be', why: 'The web has the Belarusian ў and Ў of KOI8-RU, where iconv has box drawing.' },
  MACINTOSH: {
    other: 'c6 f0',
    why: 'The web has the increment sign for Δ, and another private code for the Apple logo.',
  },
  CP874: { onlyOurs: '81-84 86-90 98-9f', why: CONTROLS },
  CP1250: { onlyOurs: '81 83 88 90 98', why: CONTROLS },
  CP1251: { onlyOurs: '98', why: CONTROLS },
  CP1252: { onlyOurs: '81 8d 8f-90 9d', why: CONTROLS },
  CP1253: { onlyOurs: '81 88 8a 8c-90 98 9a 9c-9f', why: CONTROLS },
  CP1254: { onlyOurs: '81 8d-90 9d-9e', why: CONTROLS },
  CP1255: { onlyOurs: '81 8a 8c-90 9a 9c-9f ca', why: `${CONTROLS} The web also has the point holam haser at ca.` },
  CP1257: { onlyOurs: '81 83 88 8a 8c 90 98 9a 9c 9f', why: CONTROLS },
  CP1258: { onlyOurs: '81 8a 8d-90 9a 9d-9e', why: CONTROLS },
  CP932: { onlyOurs: '80', why: 'The web reads 80 as U+0080, as Windows does.' },
  'EUC-JP': {
    onlyIconv: '80-9f',
    onlyOurs: 'ada1-adfc f9a1-fcfe',
    other: 'a1c1-a1c2 a1dd a1f1-a1f2 a2cc',
    why: "iconv passes C1 controls through. The web adds NEC's and IBM's rows, and has Windows' forms of six signs, such as ～ for 〜.",
  },
  GBK: {
    onlyOurs:
      'a140-a1a0 a240-a2a0 a2ab-a2b0 a2e3-a2e4 a2ef-a2f0 a2fd-a3a0 a440-a4a0 a4f4-a5a0 a5f7-a6a0 a6b9-a6c0 ' +
      'a6d9-a6df a6ec-a6ed a6f3 a6f6-a7a0 a7c2-a7d0 a7f2-a7fe a896-a8a0 a8bc a8bf a8c1-a8c4 a8ea-a8fe a958 ' +
      'a95b a95d-a95f a989-a995 a997-a9a3 a9f0-a9fe aaa1-aafe aba1-abfe aca1-acfe ada1-adfe aea1-aefe ' +
      'afa1-affe d7fa-d7fe f8a1-f8fe f9a1-f9fe faa1-fafe fba1-fbfe fca1-fcfe fda1-fdfe fe50-fefe',
    why: 'The web reads GBK as GB18030, which assigns these codes, mostly to private use.',
  },
  GB18030: {
    onlyOurs: '80',
    other: 'a3a0 fe51-fe53 fe6c fe76 fe91',
    why: 'The web reads 80 as the euro sign and a3a0 as a space, and keeps private use codes for six ideographs that iconv maps to plane 2.',
  },
  'BIG5-HKSCS': {
    onlyIconv: '80',
    onlyOurs:
      '8e69 8e6f 8e7e 8eab 8eb4 8ecd 8ed0 8f57 8f69 8f6e 8fcb-8fcc 8ffe 906d 907a 90dc 90f1 91bf 9244 ' +
      '92af-92b2 92c8 92d1 9447 94ca 95d9 9644 96ed 96fc 9b76 9b78 9b7b 9bc6 9bde 9bec 9bf6 9c42 9c53 9c62 ' +
      '9c68 9c6b 9c77 9cbc-9cbd 9cd0 9d57 9d5a 9dc4 9ea9 9eef 9efd 9f60 9f66 9fcb 9fd8 a063 a077 a0d5 a0df ' +
      'a0e4 a15a a1c3 a1c5 a1fe-a240 a2cc a2ce a3c0-a3e1 c6cf c6d3 c6d5 c6d7 c6de-c6df fa5f fa66 fabd fac5 ' +
      'fad5 fb48 fbb8 fbf3 fbf9 fc4f fc6c fcb9 fce2 fcf1 fdb7-fdb8 fdbb fdf1 fe52 fe6f feaa fedd',
    other: 'a145 a14e a1c2 a1e3 a1f2-a1f3 a241-a242 a244 a246-a247',
    why: "iconv passes 80 through. The web also reads HKSCS's compatibility codes and Windows' additions, and has Windows' forms of eleven signs.",
  },
};

// The EBCDIC pages with shifts are read as iconv reads them, except that text must shift back before it ends.
// iconv writes these characters as bytes that it reads back as others, such as ¥ for \. byteplan writes `other` as the
// code that is read as that character, and has no code for `refused`.
export const SHIFTED_DIFFERENCES = {
  IBM1364: {
    refused: '000e-000f 00ad 00b7 2015 2022 203c 221f 223c 2299 2302 25c4 25d8-25d9 263c ff5e ffe8-ffeb ffee',
    other: '',
  },
  IBM1388: {
    refused:
      '000e-000f 00a0-00a2 00a9-00ab 00ad-00af 00b2-00b3 00b5-00b6 00b8-00d6 00d8-00df 00e2-00e7 00eb ' +
      '00ee-00f1 00f4-00f6 00f8 00fb 00fd-00ff 30fb',
    other: '',
  },
  IBM1390: { refused: '000e-000f 303f 6805 688e 7e48 8141 8346 9839 f86f ffe8-ffee', other: '' },
  IBM1399: { refused: '000e-000f 303f 6805 688e 7e48 8141 8346 9839 f86f ffe8-ffee', other: '' },
  IBM930: {
    refused:
      '000e-000f 00a0-00a1 00a4 00a9-00ab 00ad-00af 00b2-00b3 00b5 00b7-00d6 00d8-00f6 00f8-00ff 2015 ' +
      '2195 21b5 2225 2550-2551 2554 2557 255a 255d 2560 2563 2566 2569 256c 2591 2593 263c 303f 4fe0 ' +
      '525d 555e 5699 56ca 5861 5c5b 5c62 6414 6451 6522 6805 688e 6f51 7006 7130 7626 79b1 7c1e 7e48 ' +
      '7e61 7e6b 8141 8346 840a 8523 87ec 881f 8ec0 91ac 91b1 9830 9839 985a 9a52 9dd7 9e7c 9eb4-9eb5 ' +
      'f86f ff0d ff5e ffe8-ffee',
    other: '005c 007e',
  },
  IBM933: {
    refused:
      '000e-000f 00a0 00a3 00a5 00a9 00ab 00ad-00af 00b5 00b7 00bb 00c0-00c5 00c7-00cf 00d1-00d6 ' +
      '00d9-00dd 00e0-00e5 00e7-00ef 00f1-00f6 00f9-00fd 00ff 2015 223c 2299 ff5e',
    other: '',
  },
  IBM935: {
    refused:
      '000e-000f 00a0-00a2 00a9-00ab 00ad-00af 00b2-00b3 00b5-00d6 00d8-00df 00e2-00e7 00eb 00ee-00f1 ' +
      '00f4-00f6 00f8 00fb 00fd-00ff 2014',
    other: '',
  },
  IBM937: {
    refused:
      '000e-000f 00a0-00a1 00a3-00a5 00a9-00ab 00ad-00af 00b2-00b3 00b5 00b8-00d6 00d8-00f6 00f8-00ff ' +
      '2013 2223 5f5d ff5e',
    other: '',
  },
  IBM939: {
    refused:
      '000e-000f 00a0-00a1 00a4 00a9-00ab 00ad-00af 00b2-00b3 00b5 00b7-00d6 00d8-00f6 00f8-00ff 2015 ' +
      '2195 21b5 2225 2550-2551 2554 2557 255a 255d 2560 2563 2566 2569 256c 2591 2593 263c 303f 4fe0 ' +
      '525d 555e 5699 56ca 5861 5c5b 5c62 6414 6451 6522 6805 688e 6f51 7006 7130 7626 79b1 7c1e 7e48 ' +
      '7e61 7e6b 8141 8346 840a 8523 87ec 881f 8ec0 91ac 91b1 9830 9839 985a 9a52 9dd7 9e7c 9eb4-9eb5 ' +
      'f86f ff0d ff5e ffe4 ffe8-ffee',
    other: '005c 007e',
  },
};
