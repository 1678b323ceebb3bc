// Stands in for two packages that are half of mysql2's size, and would be read at every CGI request:
// iconv-lite, since Skiff's connections speak only UTF-8, and aws-ssl-profiles, which Skiff never asks for.
exports.getDecoder = () => ({ write: (bytes) => bytes.toString(), end() {} });
exports.getEncoder = () => ({ write: (text) => Buffer.from(text), end() {} });
