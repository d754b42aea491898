package org.composite.web.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestParserTest {
  private static HttpRequest parse(String head) throws Rejection {
    return RequestParser.parse(head.replace("~", "\r\n").getBytes(ISO_8859_1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET / HTTP/1.0~~                                            | /      | false
          GET /a/./b/../c/ HTTP/1.0~Connection: Keep-Alive~~          | /a/c/  | true
          ~GET /%C3%A9?x=%zz HTTP/1.1~Host: h~~                       | /é     | true
          GET http://h:1/a//b HTTP/1.1~Host: h~Connection: te, close~~ | /a/b   | false
          GET /a/.. HTTP/1.1~Host: h~Expect: 100-continue~Content-Length: 1~~ | / | false
          """)
  void findsThePathAndWhetherTheConnectionLasts(String head, String path, boolean keepAlive)
      throws Rejection {
    HttpRequest request = parse(head);
    assertThat(request.path()).isEqualTo(path);
    assertThat(request.keepAlive()).isEqualTo(keepAlive);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET /~~                                                        | BAD_REQUEST
          GET / HTTP/1.1~~                                               | BAD_REQUEST
          GET / HTTP/1.1~Host : h~~                                      | BAD_REQUEST
          GET / HTTP/1.0~A: b~ folded~~                                  | BAD_REQUEST
          GET / HTTP/1.0~Content-Length: 1~Content-Length: 2~~           | BAD_REQUEST
          GET / HTTP/1.0~Content-Length: +1~~                            | BAD_REQUEST
          GET /a/%2e%2e%2f%2E./x HTTP/1.0~~                              | BAD_REQUEST
          GET /%00 HTTP/1.0~~                                            | BAD_REQUEST
          GET /%c0%af HTTP/1.0~~                                         | BAD_REQUEST
          GET / HTTP/1.1~Host: h~Transfer-Encoding: chunked~~            | NOT_IMPLEMENTED
          GET / HTTP/2.0~~                                               | VERSION_NOT_SUPPORTED
          """)
  void rejectsWhatIsMalformedOrAmbiguous(String head, HttpStatus status) {
    assertThatThrownBy(() -> parse(head))
        .isInstanceOfSatisfying(
            Rejection.class, rejection -> assertThat(rejection.status).isEqualTo(status));
  }

  @Test
  void waitsForTheWholeHeadUpToItsLimit() throws Rejection {
    String head = "GET / HTTP/1.1\r\nHost: h\r\n\r\n";
    for (int cut = 0; cut < head.length(); cut++) {
      assertThat(parse(head.substring(0, cut))).isNull();
    }
    assertThat(parse(head + "GET").headBytes()).isEqualTo(head.length());
    assertThatThrownBy(() -> parse("GET / HTTP/1.1~A: " + "b".repeat(RequestParser.MAX_HEAD_BYTES)))
        .hasMessageContaining("head is over");
  }
}
