package dev.postrider.dispatch.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.postrider.base.db.DatabaseHealth;
import dev.postrider.dispatch.status.InstallationStatus;
import dev.postrider.dispatch.status.MailBacklog;
import dev.postrider.dispatch.status.StatusOut;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.instrumentation.jvm.JvmGarbageCollectorMetrics;
import io.prometheus.metrics.instrumentation.jvm.JvmMemoryMetrics;
import io.prometheus.metrics.instrumentation.jvm.ProcessMetrics;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import jakarta.enterprise.context.ApplicationScoped;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** All metrics in Prometheus's text format: the node's own, and the installation's if the database answers. */
@ApplicationScoped
public class Scrape {
    private final NodeMetrics metrics;
    private final InstallationStatus status;
    private final DatabaseHealth database;

    Scrape(NodeMetrics metrics, InstallationStatus status, DatabaseHealth database) {
        this.metrics = metrics;
        this.status = status;
        this.database = database;
        JvmMemoryMetrics.builder().register(metrics.registry);
        JvmGarbageCollectorMetrics.builder().register(metrics.registry);
        ProcessMetrics.builder().register(metrics.registry);
    }

    /** Blocks. */
    public String text() {
        List<MetricSnapshot> snapshots = new ArrayList<>();
        metrics.registry.scrape().forEach(snapshots::add);
        snapshots.add(
                gauge("postrider_database_up", "1 if this node reaches the database.", database.isReachable() ? 1 : 0));
        database.whenReachable(
                "measure the installation", () -> snapshots.addAll(gauges(status.current(), status.mail())));
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        try {
            PrometheusTextFormatWriter.create().write(text, new MetricSnapshots(snapshots));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString(UTF_8);
    }

    private static List<MetricSnapshot> gauges(StatusOut now, MailBacklog mail) {
        return List.of(
                gauge(
                        "postrider_backlog_waiting",
                        "Deliveries that have not ended.",
                        now.backlog().waiting()),
                gauge(
                        "postrider_backlog_due",
                        "Deliveries that are due and that no worker has taken.",
                        now.backlog().due()),
                gauge(
                        "postrider_backlog_oldest_due_seconds",
                        "How long the oldest of those has been due.",
                        now.backlog().oldestDueSeconds()),
                gauge(
                        "postrider_endpoints_failing",
                        "Enabled endpoints whose latest attempts have all failed.",
                        now.failing().count()),
                gauge(
                        "postrider_endpoints_disabled",
                        "Disabled endpoints.",
                        now.disabled().count()),
                gauge("postrider_mail_waiting", "Addresses that have mail waiting.", mail.waiting()),
                gauge(
                        "postrider_mail_failing_seconds",
                        "How long the oldest mail that the server has not taken has been tried.",
                        mail.failingSeconds()),
                gauge("postrider_workers", "Live nodes with the role worker.", now.workers()));
    }

    private static MetricSnapshot gauge(String name, String help, long value) {
        return GaugeSnapshot.builder()
                .name(name)
                .help(help)
                .dataPoint(GaugeSnapshot.GaugeDataPointSnapshot.builder()
                        .value((double) value)
                        .build())
                .build();
    }
}
