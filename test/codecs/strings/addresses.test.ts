import { ipv4, ipv6, mac } from 'byteplan';
import { test } from 'vitest';
import { expectBadValue, expectBothWays, expectEncodes } from '../../support/helpers.js';

test('IPv4 and MAC, whatever the byte order', () => {
  expectBothWays(ipv4, '192.0.2.255', 'c00002ff', { endian: 'little' });
  expectBothWays(mac, '00:00:5e:00:53:af', '00005e0053af');
  expectEncodes(mac, '00-00-5E-00-53-AF', '00005e0053af');
});

// The cases of RFC 5952, sections 4 and 5.
test.for([
  ['2001:db8::1', '20010db8000000000000000000000001', '2001:0DB8:0:0::0001'],
  ['2001:db8:0:1:1:1:1:1', '20010db8000000010001000100010001', '2001:db8::1:1:1:1:1'],
  ['2001:0:0:1::1', '20010000000000010000000000000001', '2001::1:0:0:0:1'],
  ['2001:db8::1:0:0:1', '20010db8000000000001000000000001', '2001:db8:0:0:1::1'],
  ['::ffff:192.0.2.1', '00000000000000000000ffffc0000201', '0:0:0:0:0:ffff:c000:201'],
  ['::', '00'.repeat(16), '::0.0.0.0'],
  ['1::', `0001${'00'.repeat(14)}`, '1:0:0:0:0:0:0::'],
])('IPv6 %s', ([usual, written, other]) => {
  expectBothWays(ipv6, usual, written);
  expectEncodes(ipv6, other, written);
});

test.for([
  ...['1.2.3', '1.2.3.4.5', '1.2.3.256', '01.2.3.4', '1.2.3.4 ', '1..3.4', '', 16909060].map((bad) => [bad, ipv4]),
  ...[':::', '1::2::3', '1:2:3:4:5:6:7', '1:2:3:4::5:6:7:8', '12345::', 'fe80::1%eth0', '1.2.3.4::', ':1::'].map(
    (bad) => [bad, ipv6],
  ),
  ...['00:00:5e:00:53', '00:00-5e:00:53:01', '0g:00:5e:00:53:01', '00005e005301'].map((bad) => [bad, mac]),
])('%o is refused', ([bad, type]) => {
  expectBadValue(type, bad, { code: 'invalid-value', message: 'address such as' });
});
