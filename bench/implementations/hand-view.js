// Hand-written code on a DataView, for the binary workloads. It checks bounds, but a number out of range wraps,
// and its results are slices of Buffer's pool.
const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const points = {
  decode(bytes) {
    const d = viewOf(bytes);
    const total = d.getUint32(0, true);
    if (bytes.length !== 4 + total * 6) throw new Error('wrong length');
    const list = new Array(total);
    for (let i = 0, p = 4; i < total; i++, p += 6)
      list[i] = { x: d.getUint16(p, true), y: d.getUint16(p + 2, true), z: d.getUint16(p + 4, true) };
    return { total, points: list };
  },
  encode(value) {
    const bytes = Buffer.allocUnsafe(4 + value.points.length * 6);
    const d = viewOf(bytes);
    d.setUint32(0, value.points.length, true);
    let p = 4;
    for (const { x, y, z } of value.points) {
      d.setUint16(p, x, true);
      d.setUint16(p + 2, y, true);
      d.setUint16(p + 4, z, true);
      p += 6;
    }
    return bytes;
  },
};

const telemetry = {
  decode(bytes) {
    const d = viewOf(bytes);
    return {
      id: d.getInt8(0),
      x: d.getFloat32(1),
      y: d.getFloat32(5),
      z: d.getFloat32(9),
      heading: d.getInt16(13),
      time: d.getBigInt64(15),
    };
  },
  encode(value) {
    const bytes = Buffer.allocUnsafe(23);
    const d = viewOf(bytes);
    d.setInt8(0, value.id);
    d.setFloat32(1, value.x);
    d.setFloat32(5, value.y);
    d.setFloat32(9, value.z);
    d.setInt16(13, value.heading);
    d.setBigInt64(15, value.time);
    return bytes;
  },
};

const netflow = {
  decode(bytes) {
    const d = viewOf(bytes);
    const total = d.getUint16(2);
    if (bytes.length !== 24 + total * 48) throw new Error('wrong length');
    const flows = new Array(total);
    for (let i = 0, p = 24; i < total; i++, p += 48) {
      flows[i] = {
        srcAddr: d.getUint32(p),
        dstAddr: d.getUint32(p + 4),
        nextHop: d.getUint32(p + 8),
        input: d.getUint16(p + 12),
        output: d.getUint16(p + 14),
        packets: d.getUint32(p + 16),
        octets: d.getUint32(p + 20),
        first: d.getUint32(p + 24),
        last: d.getUint32(p + 28),
        srcPort: d.getUint16(p + 32),
        dstPort: d.getUint16(p + 34),
        pad1: d.getUint8(p + 36),
        tcpFlags: d.getUint8(p + 37),
        protocol: d.getUint8(p + 38),
        tos: d.getUint8(p + 39),
        srcAs: d.getUint16(p + 40),
        dstAs: d.getUint16(p + 42),
        srcMask: d.getUint8(p + 44),
        dstMask: d.getUint8(p + 45),
        pad2: d.getUint16(p + 46),
      };
    }
    return {
      version: d.getUint16(0),
      total,
      sysUptime: d.getUint32(4),
      unixSecs: d.getUint32(8),
      unixNsecs: d.getUint32(12),
      flowSequence: d.getUint32(16),
      engineType: d.getUint8(20),
      engineId: d.getUint8(21),
      sampling: d.getUint16(22),
      flows,
    };
  },
  encode(value) {
    const bytes = Buffer.allocUnsafe(24 + value.flows.length * 48);
    const d = viewOf(bytes);
    d.setUint16(0, value.version);
    d.setUint16(2, value.flows.length);
    d.setUint32(4, value.sysUptime);
    d.setUint32(8, value.unixSecs);
    d.setUint32(12, value.unixNsecs);
    d.setUint32(16, value.flowSequence);
    d.setUint8(20, value.engineType);
    d.setUint8(21, value.engineId);
    d.setUint16(22, value.sampling);
    let p = 24;
    for (const flow of value.flows) {
      d.setUint32(p, flow.srcAddr);
      d.setUint32(p + 4, flow.dstAddr);
      d.setUint32(p + 8, flow.nextHop);
      d.setUint16(p + 12, flow.input);
      d.setUint16(p + 14, flow.output);
      d.setUint32(p + 16, flow.packets);
      d.setUint32(p + 20, flow.octets);
      d.setUint32(p + 24, flow.first);
      d.setUint32(p + 28, flow.last);
      d.setUint16(p + 32, flow.srcPort);
      d.setUint16(p + 34, flow.dstPort);
      d.setUint8(p + 36, flow.pad1);
      d.setUint8(p + 37, flow.tcpFlags);
      d.setUint8(p + 38, flow.protocol);
      d.setUint8(p + 39, flow.tos);
      d.setUint16(p + 40, flow.srcAs);
      d.setUint16(p + 42, flow.dstAs);
      d.setUint8(p + 44, flow.srcMask);
      d.setUint8(p + 45, flow.dstMask);
      d.setUint16(p + 46, flow.pad2);
      p += 48;
    }
    return bytes;
  },
};

export default { points, telemetry, netflow };
