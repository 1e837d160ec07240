package dev.postrider.dispatch.attempt;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.base.share.Account;
import dev.postrider.endpoint.ExtraHeaders;
import dev.postrider.wire.egress.Allowance;
import dev.postrider.wire.egress.Allowance.Need;
import dev.postrider.wire.egress.Allowance.Step;
import dev.postrider.wire.egress.Egress;
import dev.postrider.wire.egress.Header;
import dev.postrider.wire.egress.RequestOutcome.Answered;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class AllowancesTest {
    private static final Account GREEDY = new Account("greedy", "app");

    private final Allowances allowances = new Allowances(1_000_000);
    private final AttemptOutcome large = new AttemptOutcome.Attempted(
            Instant.EPOCH,
            "https://example.com",
            null,
            ExtraHeaders.NONE,
            new Answered(
                    503,
                    List.of(new Header("x-long", "v".repeat(4000)), new Header("Retry-After", "9")),
                    new byte[20_000],
                    false,
                    Duration.ZERO));

    @Test
    void unstoredAnswersBeyondATenantsShareAreShortened() {
        List<AttemptOutcome> held = fill();

        assertThat(held).filteredOn(outcome -> outcome == large).hasSize(15);
        Answered last = (Answered) ((AttemptOutcome.Attempted) held.get(99)).exchange();
        assertThat(last.status()).isEqualTo(503);
        assertThat(last.truncated()).isTrue();
        assertThat(last.bytes()).isLessThanOrEqualTo(Egress.UNCOUNTED_BYTES);
        assertThat(last.header("retry-after")).contains("9");
    }

    @Test
    void theyLeaveRoomForOtherTenantsAndForWhatTheirOwnNeeds() {
        fill();

        assertThat(allowances.hold(new Account("other", "app"), large)).isSameAs(large);
        assertThat(allowances.of(GREEDY, "ep").take(75_000)).isTrue();
    }

    @Test
    void storingThemGivesAllTheRoomBack() {
        fill().forEach(outcome -> allowances.release(GREEDY, outcome));

        assertThat(allowances.of(GREEDY, "ep").take(160_001, Need.SPARE)).isFalse();
        assertThat(allowances.of(GREEDY, "ep").take(160_000, Need.SPARE)).isTrue();
    }

    @ParameterizedTest
    @EnumSource
    void oneEndpointLeavesRoomForTheOthersOfItsApplication(Need need) {
        long taken = fill("stalling", need);

        assertThat(allowances.forWholeAnswer(GREEDY).take(10_000, Need.SPARE)).isTrue();
        assertThat(allowances.of(GREEDY, "healthy").take(50_000)).isTrue();
        assertThat(allowances.of(GREEDY, "stalling").take(1000, need)).isFalse();

        allowances.of(GREEDY, "stalling").giveBack(taken);
        assertThat(allowances.of(GREEDY, "stalling").take(100_000, need)).isTrue();
    }

    @Test
    void handshakesLeaveRoomForRequestsThatWereSent() {
        for (int i = 0; i < 20; i++) {
            fill("ep" + i, Need.UNSENT);
        }

        assertThat(allowances.of(GREEDY, "other").take(30_000, Need.OUTCOME)).isTrue();
    }

    @ParameterizedTest
    @CsvSource({"MAKING_KEYS,READING_HELLO", "MAKING_KEYS,LATER", "READING_HELLO,LATER"})
    void aLaterStepOfAHandshakeGoesBeforeABurstOfEarlierOnes(Step earlier, Step later) {
        Allowance allowance = allowances.of(GREEDY, "ep");
        CompletableFuture<Void> queued = new CompletableFuture<>();
        CompletableFuture<Void> passed = new CompletableFuture<>();
        for (int i = 0; i < 1000; i++) {
            allowance.compute(i < 10 ? queued::join : passed::join, earlier, Runnable::run);
        }

        allowance.compute(() -> passed.complete(null), later, Runnable::run);
        queued.complete(null);

        assertThat(passed).succeedsWithin(Duration.ofSeconds(20));
    }

    @Test
    void hellosDoNotRunAheadOfTheEventLoop() throws InterruptedException {
        BlockingQueue<Runnable> eventLoop = new LinkedBlockingQueue<>();
        AtomicInteger read = new AtomicInteger();
        for (int i = 0; i < 20; i++) {
            allowances.of(GREEDY, "ep").compute(read::incrementAndGet, Step.READING_HELLO, eventLoop::add);
        }

        for (int caughtUp = 0; caughtUp < 20; caughtUp++) {
            Runnable next = eventLoop.poll(20, TimeUnit.SECONDS);
            assertThat(read).hasValueBetween(caughtUp + 1, caughtUp + 2);
            next.run();
        }
    }

    private long fill(String endpointId, Need need) {
        long taken = 0;
        while (allowances.of(GREEDY, endpointId).take(1000, need)) {
            taken += 1000;
        }
        return taken;
    }

    private List<AttemptOutcome> fill() {
        return Stream.generate(() -> allowances.hold(GREEDY, large)).limit(100).toList();
    }
}
