package dev.postrider.wire.egress;

import static dev.postrider.wire.egress.RawReceiver.OK;
import static dev.postrider.wire.egress.RawReceiver.answering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class AddressChoiceTest extends EgressFixture {
    private final RawReceiver first = receiver(answering(OK));
    private final String url = "http://receiver.test:" + first.port();

    @Test
    void aNameWithoutARecordFails() {
        assertThat(failed(send("http://missing.test:" + first.port()), Failure.DNS))
                .startsWith("missing.test has no DNS address record.");
    }

    @Test
    void aFailingNameServerIsToldApartFromAMissingRecord() {
        dns.failing.add("broken.test");

        assertThat(failed(send("http://broken.test:" + first.port()), Failure.DNS))
                .startsWith("The DNS look-up of broken.test failed");
    }

    @Test
    void theDeadlineCoversTheLookUp() {
        dns.ignored.add("receiver.test");

        assertThat(failed(send(post(url, SHORT, null)), Failure.TIMEOUT)).endsWith("while looking up its address.");
    }

    @Test
    void aDottedNameIsAskedForOnceAndBeforeAnySearchDomain() {
        dns.set("service.namespace.cluster.test", "127.0.0.1");

        answered(send(url), 200);
        answered(send(url), 200);
        answered(send("http://service.namespace:" + first.port()), 200);

        assertThat(dns.asked).containsExactly("receiver.test", "service.namespace", "service.namespace.cluster.test");
    }

    @Test
    void theHostsFileIsHonoured() {
        answered(send("http://localhost:" + first.port()), 200);

        assertThat(dns.asked).isEmpty();
    }

    @Test
    void aBusyConnectionIsLeftWhenTheRecordChanges() {
        RawReceiver second = alsoOn("127.0.0.2", first.port());
        answered(send(url), 200);

        dns.set("receiver.test", "127.0.0.2");
        pass(AddressResolver.SHARED_FOR);
        answered(send(url), 200);

        assertThat(first.requests).hasSize(1);
        assertThat(second.requests).hasSize(1);
        eventually(() -> first.ended.get() == 1);
    }

    @Test
    void theGuardJudgesLiteralsAndNamesAlike() {
        egress = egress(null);

        for (String host : new String[] {"127.0.0.1", "0x7f.1", "[::ffff:127.0.0.1]", "localhost"}) {
            failed(send("http://" + host + ":" + first.port()), Failure.BLOCKED_ADDRESS);
        }
        assertThat(failed(send(url), Failure.BLOCKED_ADDRESS))
                .startsWith("receiver.test resolves to a private or reserved address.")
                .doesNotContain("127.0.0.1");
        assertThat(first.accepted).hasValue(0);
    }

    @Test
    void onlyThePermittedAddressesOfANameAreEverUsed() {
        RawReceiver permitted = alsoOn("127.0.0.2", first.port());
        egress = egress(null, "127.0.0.2");
        dns.set("receiver.test", "127.0.0.1", "127.0.0.2");
        answered(send(url), 200);

        dns.set("receiver.test", "127.0.0.1");
        answered(send(url), 200);
        pass(AddressResolver.SHARED_FOR);
        failed(send(url), Failure.BLOCKED_ADDRESS);

        assertThat(permitted.requests).hasSize(2);
        assertThat(first.accepted).hasValue(0);
    }

    @Test
    void reachesIpv6ByLiteralAndByName() {
        RawReceiver v6 = alsoOn("::1", 0);
        dns.set("six.test", "::1");

        answered(send("http://[::1]:" + v6.port()), 200);
        answered(send("http://six.test:" + v6.port()), 200);

        assertThat(v6.requests.get(0)).contains("host: [::1]:" + v6.port() + "\r\n");
    }

    @Test
    void triesIpv6WhenIpv4Refuses() throws IOException {
        RawReceiver v6 = alsoOn("::1", refusingPort());
        dns.set("dual.test", "127.0.0.1", "::1");

        answered(send("http://dual.test:" + v6.port()), 200);

        assertThat(v6.requests).hasSize(1);
    }

    @Test
    void movesOnFromAnAddressThatIsSilent() throws IOException {
        int port = silentPort();
        RawReceiver second = alsoOn("127.0.0.2", port);
        dns.set("two.test", "127.0.0.1", "127.0.0.2");

        assertThat(failed(send(post("http://127.0.0.1:" + port, SHORT, null)), Failure.TIMEOUT))
                .endsWith("while connecting.");
        answered(send(post("http://two.test:" + port, Duration.ofSeconds(3), null)), 200);

        assertThat(second.requests).hasSize(1);
    }

    private RawReceiver alsoOn(String loopbackAddress, int port) {
        try {
            return receiver(RawReceiver.listen(loopbackAddress, port), answering(OK));
        } catch (UncheckedIOException e) {
            return abort("This system cannot listen on " + loopbackAddress);
        }
    }
}
