package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.Programs;
import dev.postrider.wire.egress.RequestOutcome.Answered;
import dev.postrider.wire.egress.SampleAnswer.Connection;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** If curl takes an answer as a whole 2xx, so do we. After anything irregular the connection is not used again. */
class IrregularAnswerTest extends EgressFixture {
    private static final List<SampleAnswer> SAMPLES = SampleAnswer.all();

    private final SoftAssertions each = new SoftAssertions();

    @Test
    void eachHasItsOutcomeAndLeavesTheNextRequestAlone() {
        for (SampleAnswer sample : SAMPLES) {
            RawReceiver receiver = giving(sample);

            each.assertThat(outcomeAt(receiver)).as("%s", sample).isEqualTo(sample.outcome());
            each.assertThat(outcomeAt(receiver)).as("after %s", sample).isEqualTo("200 ok");
            each.assertThat(receiver.accepted.get())
                    .as("connections for %s", sample)
                    .isEqualTo(sample.connection() == Connection.REUSED ? 1 : 2);
        }
        each.assertAll();
    }

    /** Later versions of curl refuse more, so what it refuses is not compared. */
    @Test
    void whatCurlTakesAsASuccessIsOne() throws Exception {
        Path curl = Programs.require("curl");
        int compared = 0;

        for (SampleAnswer sample : SAMPLES) {
            String byCurl = ask(curl, giving(sample));
            if (byCurl.startsWith("0 2")) {
                each.assertThat(outcomeAt(giving(sample))).as("%s", sample).startsWith(byCurl.substring(2));
                compared++;
            }
        }
        each.assertThat(compared).isGreaterThan(SAMPLES.size() / 3);
        each.assertAll();
    }

    @Test
    void eachReadsTheSameHoweverItIsSplit() {
        assertThat(SAMPLES).allSatisfy(sample -> AnswerFuzzer.check(sample.text()));
    }

    @Test
    void oddHeadersAreKeptInAFormThatCanBeStored() {
        RawReceiver receiver = receiver(answering("HTTP/1.1 503 Busy\nA: b\rc\1d\nSet-Cookie : a=b\n: nameless\n"
                + "Folded: one\r\n two\nRetry-After : 7\nLong: " + "v".repeat(5000) + "\nContent-Length: 0\n\n"));

        assertThat(answered(send(receiver.url()), 503).headers())
                .extracting(header -> header.name() + "=" + header.value())
                .containsExactly("A=b c d", "Set-Cookie=", "Folded=one two", "Retry-After=7", "Content-Length=0");
    }

    private RawReceiver giving(SampleAnswer sample) {
        return receiver(peer -> {
            if (peer.number == 1) {
                peer.readRequest();
                peer.write(sample.text());
                if (sample.connection() == Connection.CLOSED_BY_SERVER) {
                    return;
                }
            }
            answering(OK).run(peer);
        });
    }

    private String outcomeAt(RawReceiver receiver) {
        RequestOutcome outcome = send(post(receiver.url(), Duration.ofSeconds(5), null));
        return outcome instanceof Answered answer
                ? answer.status() + " " + new String(answer.body(), ISO_8859_1)
                : ((RequestOutcome.Failed) outcome).failure().name();
    }

    /** Gives the exit code and the status. */
    private static String ask(Path curl, RawReceiver receiver) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(curl.toString(), "--disable", "--silent"));
        command.addAll(List.of("--noproxy", "*", "--max-time", "0.3", "--data", "{}"));
        command.addAll(List.of("--write-out", "%{stderr}%{exitcode} %{http_code}", receiver.url()));
        Process process = new ProcessBuilder(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        String printed = new String(process.getErrorStream().readAllBytes(), ISO_8859_1);
        process.waitFor();
        return printed;
    }
}
