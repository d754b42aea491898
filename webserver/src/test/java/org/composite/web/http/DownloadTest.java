package org.composite.web.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.composite.web.testing.Client.statuses;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.composite.web.testing.Client;
import org.composite.web.testing.TestServer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DownloadTest {
  private static final String MODIFIED = "Sat, 03 Feb 2024 04:05:06 GMT";

  private static TestServer server;

  @BeforeAll
  static void start(@TempDir Path home) throws IOException {
    server = new TestServer(home);
    Files.setLastModifiedTime(
        server.www.resolve("hello.txt"), FileTime.from(Instant.parse("2024-02-03T04:05:06.7Z")));
  }

  private static String get(String path, String fields) {
    return server.exchange("GET " + path + " HTTP/1.1~Host: h~" + fields + "~~");
  }

  private static String field(String name, String response) {
    return response.replaceFirst("(?s).*~" + name + ": ([^~]*)~.*", "$1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          If-None-Match: TAG                                  | 304
          If-None-Match: "a", W/TAG                           | 304
          If-None-Match: *                                    | 304
          If-None-Match: "a"~If-Modified-Since: NOW           | 200
          If-Modified-Since: NOW                              | 304
          If-Modified-Since: Saturday, 03-Feb-24 04:05:06 GMT | 304
          If-Modified-Since: Sat Feb  3 04:05:06 2024         | 304
          If-Modified-Since: BEFORE                           | 200
          If-Modified-Since: yesterday                        | 200
          If-Match: "a", TAG~If-Unmodified-Since: BEFORE      | 200
          If-Match: *                                         | 200
          If-Match: W/TAG                                     | 412
          If-Match: "a"~If-None-Match: TAG                    | 412
          If-Unmodified-Since: NOW                            | 200
          If-Unmodified-Since: BEFORE                         | 412
          Range: bytes=0-1~If-None-Match: TAG                 | 304
          Range: bytes=0-1~If-Range: TAG                      | 206
          Range: bytes=0-1~If-Range: NOW                      | 206
          Range: bytes=0-1~If-Range: W/TAG                    | 200
          Range: bytes=0-1~If-Range: BEFORE                   | 200
          """)
  void conditionsAreTestedInTheirOrder(String fields, int status) {
    String response =
        get(
            "/hello.txt",
            fields
                .replace("NOW", MODIFIED)
                .replace("BEFORE", MODIFIED.replace(":06", ":05"))
                .replace("TAG", field("ETag", get("/hello.txt", "A: b"))));
    assertThat(statuses(response)).containsExactly(status);
    assertThat(response.endsWith("hello world")).isEqualTo(status == 200);
    assertThat(response.endsWith("~~")).isEqualTo(status == 304);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          bytes=0-4                     | 206 | bytes 0-4/11  | hello
          bytes=6-                      | 206 | bytes 6-10/11 | world
          bytes=-3                      | 206 | bytes 8-10/11 | rld
          bytes=-99                     | 206 | bytes 0-10/11 | hello world
          Bytes=10-99999999999999999999 | 206 | bytes 10-10/11 | d
          bytes=11-                     | 416 | bytes */11    |
          bytes=-0                      | 416 | bytes */11    |
          bytes=4-3                     | 200 |               | hello world
          bytes=-                       | 200 |               | hello world
          bytes=0-1,3-4                 | 200 |               | hello world
          lines=0-1                     | 200 |               | hello world
          """)
  void oneRangeIsServed(String range, int status, String contentRange, String body) {
    String response = get("/hello.txt", "Range: " + range);
    assertThat(statuses(response)).containsExactly(status);
    if (contentRange != null) {
      assertThat(field("Content-Range", response)).isEqualTo(contentRange);
    }
    if (body != null) {
      assertThat(response).endsWith("~Content-Length: " + body.length() + "~~" + body);
    }
  }

  @Test
  void aRangeMayLieBeyondTwoGibibytes() throws IOException {
    try (RandomAccessFile file = new RandomAccessFile(server.www.resolve("huge").toFile(), "rw")) {
      file.seek(3L << 30);
      file.writeBytes("end");
    }
    assertThat(get("/huge", "Range: bytes=-100003"))
        .contains("bytes 3221125472-3221225474/3221225475~")
        .endsWith("~~" + "\0".repeat(100_000) + "end");
    assertThat(server.exchange("HEAD /huge HTTP/1.0~Range: bytes=0-0~~"))
        .contains(" 200 ", "Content-Length: 3221225475~");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 60})
  void aChangedFileIsServedFresh(int ageSeconds) throws IOException {
    FileTime time = FileTime.from(Instant.now().minusSeconds(ageSeconds));
    Path file =
        Files.setLastModifiedTime(Files.writeString(server.www.resolve("news"), "old"), time);
    String tag = field("ETag", get("/news", "A: b"));
    Path twin = Files.setLastModifiedTime(Files.writeString(server.www.resolve("t"), "new"), time);
    Files.delete(file);
    Files.move(twin, file);
    assertThat(get("/news", "If-None-Match: " + tag)).endsWith("~~new");
    Files.writeString(file, "now");
    assertThat(get("/news", "A: b")).endsWith("~~now");
  }

  @Test
  void lastModifiedIsNeverInTheFuture() throws IOException {
    assertThat(field("Last-Modified", get("/hello.txt", "A: b"))).isEqualTo(MODIFIED);
    Files.setLastModifiedTime(
        Files.createFile(server.www.resolve("early")),
        FileTime.from(Instant.now().plusSeconds(99)));
    String response = get("/early", "A: b");
    assertThat(HttpDate.parse(field("Last-Modified", response)))
        .isLessThanOrEqualTo(HttpDate.parse(field("Date", response)));
  }

  @Test
  void aFileThatChangesOnItsWayEndsShort() throws IOException {
    Path file = Files.writeString(server.www.resolve("long"), "x".repeat(200_000));
    Client client = server.connect().allow(10).send("GET /long HTTP/1.1~Host: h~~");
    Files.writeString(file, "#".repeat(200_001));
    assertThat(client.allow(1 << 20).received()).hasSizeLessThan(200_000).doesNotContain("#");
    assertThat(client.hasEnded()).isTrue();
  }
}
