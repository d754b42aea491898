package org.composite.web.files;

import java.net.FileNameMap;
import java.net.URLConnection;

/** Media types by file name, from the JDK's table. */
final class MediaTypes {
  private static final FileNameMap TABLE = URLConnection.getFileNameMap();

  private MediaTypes() {}

  static String of(String path) {
    int dot = path.lastIndexOf('.');
    String type = dot < 0 ? null : TABLE.getContentTypeFor(path.substring(dot));
    return type == null
        ? "application/octet-stream"
        : type.startsWith("text/") ? type + "; charset=utf-8" : type;
  }
}
