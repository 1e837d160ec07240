package dev.postrider.wire.egress;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.ChannelException;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.SocketException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Socket errors that a test cannot bring about without starving its own process or taking a fixed port. */
class FailureDetailTest {
    @ParameterizedTest
    @CsvSource({
        "Too many open files, 10.0.0.1, LOCAL",
        "Cannot assign requested address, 10.0.0.1, LOCAL",
        "Cannot assign requested address, fd00::1, CONNECTION_REFUSED",
        "Network is unreachable, fd00::1, CONNECTION_REFUSED",
        "No route to host, 10.0.0.1, CONNECTION_REFUSED"
    })
    void onlyAPassingShortageIsOurFault(String message, String literal, Failure expected) {
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(literal);
        Throwable error = new ChannelException(new SocketException(message + ": /" + literal));

        FailureDetail problem = FailureDetail.ofDialing(Target.parse("https://receiver.test"), address, error, false);

        assertThat(problem.failure()).isEqualTo(expected);
        assertThat(problem.detail()).doesNotContain(literal);
    }

    @ParameterizedTest
    @CsvSource({
        "http://receiver.test:443, true",
        "http://receiver.test:8443, true",
        "http://receiver.test, false",
        "http://receiver.test:8080, false",
        "https://receiver.test, false"
    })
    void withoutATraceOfTlsOnlyThePortSuggestsHttps(String url, boolean suggested) {
        Target target = Target.parse(url);

        assertThat(List.of(
                        FailureDetail.ofAnswer(target, AnswerFault.NO_STATUS_LINE),
                        FailureDetail.ofConnection(target, new SocketException("Connection reset"), Stage.WAITING)))
                .allMatch(problem -> problem.detail().contains("https://") == suggested);
        assertThat(FailureDetail.ofAnswer(target, AnswerFault.CHUNK).detail()).doesNotContain("https");
    }
}
