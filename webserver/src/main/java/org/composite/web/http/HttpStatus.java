package org.composite.web.http;

/** The statuses that the server sends. */
enum HttpStatus {
  OK("200 OK"),
  MOVED_PERMANENTLY("301 Moved Permanently"),
  BAD_REQUEST("400 Bad Request"),
  FORBIDDEN("403 Forbidden"),
  NOT_FOUND("404 Not Found"),
  METHOD_NOT_ALLOWED("405 Method Not Allowed"),
  URI_TOO_LONG("414 URI Too Long"),
  HEAD_TOO_LARGE("431 Request Header Fields Too Large"),
  INTERNAL_SERVER_ERROR("500 Internal Server Error"),
  NOT_IMPLEMENTED("501 Not Implemented"),
  VERSION_NOT_SUPPORTED("505 HTTP Version Not Supported");

  final String line;

  HttpStatus(String line) {
    this.line = line;
  }
}
