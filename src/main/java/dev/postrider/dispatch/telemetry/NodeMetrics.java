package dev.postrider.dispatch.telemetry;

import static java.util.Objects.requireNonNull;

import dev.postrider.dispatch.attempt.AttemptOutcome;
import dev.postrider.outbox.Lease;
import dev.postrider.wire.egress.EgressHealth;
import io.prometheus.metrics.core.datapoints.CounterDataPoint;
import io.prometheus.metrics.core.datapoints.DistributionDataPoint;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Stream;

/** What this node has done since it started. Every series exists from the start, and no label holds a user's value. */
@Singleton
public final class NodeMetrics {
    final PrometheusRegistry registry = new PrometheusRegistry();

    private final Counter accepted = counter(
                    "postrider_messages_accepted_total", "Messages that this node accepted through the send route.")
            .register(registry);
    private final Counter postponed = counter(
                    "postrider_attempts_postponed_total",
                    "Attempts that this node put off because of a fault on its own side.")
            .register(registry);
    private final Counter mails = counter(
                    "postrider_mails_total", "Mails that were due on this node, by what came of them.")
            .labelNames("outcome")
            .register(registry);
    private final Histogram attemptSeconds = histogram("postrider_attempt_duration_seconds", "How long attempts took.")
            .classicUpperBounds(.005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10, 15, 30)
            .register(registry);
    private final Map<String, CounterDataPoint> attempts = new HashMap<>();
    private final DistributionDataPoint firstLatency;
    private final DistributionDataPoint retryLatency;

    NodeMetrics() {
        Counter byOutcome = counter("postrider_attempts_total", "Attempts that this node made.")
                .labelNames("outcome")
                .register(registry);
        OutcomeLabels.ALL.forEach(outcome -> attempts.put(outcome, byOutcome.labelValues(outcome)));
        Histogram latency = histogram(
                        "postrider_delivery_latency_seconds",
                        "From accepting a message, or its deliverAt, to the receiver's 2xx.")
                .labelNames("attempt")
                .classicUpperBounds(.005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 60, 600, 3600, 21_600, 86_400)
                .register(registry);
        firstLatency = latency.labelValues("first");
        retryLatency = latency.labelValues("retry");
        Stream.of(MailOutcome.values()).forEach(outcome -> mails.initLabelValues(outcome.label()));
    }

    public void accepted() {
        accepted.inc();
    }

    /** {@code wantedAt} is when the message could first have been sent. */
    public void finished(Lease lease, Instant wantedAt, AttemptOutcome outcome) {
        if (outcome instanceof AttemptOutcome.Attempted attempt) {
            double seconds = attempt.exchange().duration().toNanos() / 1e9;
            requireNonNull(attempts.get(OutcomeLabels.of(attempt))).inc();
            attemptSeconds.observe(seconds);
            if (attempt.succeeded() && !lease.isManual()) {
                long waited = Math.max(0, attempt.startedAt().toEpochMilli() - wantedAt.toEpochMilli());
                (lease.failures() == 0 ? firstLatency : retryLatency).observe(waited / 1e3 + seconds);
            }
        } else if (outcome instanceof AttemptOutcome.Postponed || outcome instanceof AttemptOutcome.InOutage) {
            postponed.inc();
        }
    }

    public void mailed(MailOutcome outcome) {
        mails.labelValues(outcome.label()).inc();
    }

    public void watchInFlight(IntSupplier inFlight) {
        GaugeWithCallback.builder()
                .name("postrider_attempts_in_flight")
                .help("Attempts that this node has under way.")
                .callback(gauge -> gauge.call(inFlight.getAsInt()))
                .register(registry);
    }

    public void watchEgress(EgressHealth egress) {
        GaugeWithCallback.builder()
                .name("postrider_egress_up")
                .help("0 while this worker's deliveries wait for its egress proxy or its name servers, and else 1.")
                .labelNames("part")
                .callback(gauge -> {
                    gauge.call(egress.isProxyUp() ? 1 : 0, "proxy");
                    gauge.call(egress.isDnsUp() ? 1 : 0, "dns");
                })
                .register(registry);
    }

    private static Counter.Builder counter(String name, String help) {
        return Counter.builder().name(name).help(help).withoutExemplars();
    }

    private static Histogram.Builder histogram(String name, String help) {
        return Histogram.builder().name(name).help(help).classicOnly().withoutExemplars();
    }
}
