package dev.postrider.cli.doctor;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.postrider.dispatch.telemetry.Printable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** The findings of all checks, in their order. */
public record Report(List<Entry> entries) {
    public record Entry(String check, @JsonUnwrapped Finding finding) {}

    private record Running(String name, FutureTask<List<Finding>> task) {}

    /** The series run side by side, and the checks of each in turn. Whatever hangs, this returns in time. */
    static Report of(List<List<Check>> series, Duration patience) {
        long deadline = System.nanoTime() + patience.toNanos();
        List<Entry> entries = new ArrayList<>();
        for (List<Running> started : series.stream().map(Report::start).toList()) {
            boolean stuck = false;
            for (Running check : started) {
                List<Finding> findings = List.of(Finding.skipped("An earlier check did not end."));
                if (!stuck) {
                    try {
                        findings = await(check, deadline);
                    } catch (TimeoutException e) {
                        stuck = true;
                        findings = List.of(Finding.failed(
                                "There was no answer within " + patience.toSeconds() + " s.",
                                "Check its address, that it is up, and that no firewall drops the traffic."));
                    }
                }
                findings.forEach(finding -> entries.add(new Entry(check.name(), finding)));
            }
        }
        return new Report(List.copyOf(entries));
    }

    public boolean hasFailure() {
        return count(Finding.Level.FAILED) > 0;
    }

    public List<String> lines() {
        List<String> lines = new ArrayList<>();
        for (Entry entry : entries) {
            Finding finding = entry.finding();
            lines.add(line(finding.level().wireName(), entry.check(), finding.text()));
            if (finding.remedy() != null) {
                lines.add(line("", "", "-> " + finding.remedy()));
            }
        }
        lines.add("");
        lines.add("Failures: %d. Warnings: %d.".formatted(count(Finding.Level.FAILED), count(Finding.Level.WARNING)));
        return lines;
    }

    private long count(Finding.Level level) {
        return entries.stream()
                .filter(entry -> entry.finding().level() == level)
                .count();
    }

    private static String line(String level, String check, String text) {
        return "%-8s %-15s %s".formatted(level, check, Printable.of(text.strip().replaceAll("\\s*\\R\\s*", " ")));
    }

    private static List<Running> start(List<Check> checks) {
        List<Running> running = checks.stream()
                .map(check -> new Running(check.name(), new FutureTask<>(check.findings())))
                .toList();
        Thread thread = new Thread(() -> running.forEach(check -> check.task().run()), "doctor");
        thread.setDaemon(true);
        thread.start();
        return running;
    }

    private static List<Finding> await(Running check, long deadline) throws TimeoutException {
        try {
            return check.task().get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        } catch (ExecutionException e) {
            // Not its message, which may quote a URL with a password.
            return List.of(Finding.failed(
                    "The check broke off with "
                            + requireNonNullElse(e.getCause(), e).getClass().getName() + ".",
                    "Look over the setting that it concerns. If that is right, report this as a bug."));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
