const ARRAYS = {
  uint8: Uint8Array,
  uint16: Uint16Array,
  uint32: Uint32Array,
  float32: Float32Array,
  float64: Float64Array,
};

interface Packed {
  dtype: keyof typeof ARRAYS;
  /** Its start and end in the buffer of a trait, or base64 from a saved page or a reply. */
  bytes: [number, number] | string;
}

/** A copy in which every packed array has become a typed array. */
export function unpack(value: unknown, buffer: ArrayBufferView = new Uint8Array()): unknown {
  if (Array.isArray(value)) return value.map((item) => unpack(item, buffer));
  if (value === null || typeof value !== "object") return value;
  if ("value" in value && "buffer" in value && ArrayBuffer.isView(value.buffer)) {
    return unpack(value.value, value.buffer);
  }
  if ("dtype" in value && "bytes" in value) {
    const { dtype, bytes } = value as Packed;
    // Copying also aligns the bytes, which a host may hand over at any offset.
    const copy =
      typeof bytes === "string"
        ? Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))
        : new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength).slice(...bytes);
    return new ARRAYS[dtype](copy.buffer);
  }
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, unpack(item, buffer)]));
}
