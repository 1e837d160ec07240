package dev.postrider.dispatch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;

/** What the manual promises of one endpoint. Messages go by their numbers, and times are in seconds. */
final class ControlsModel {
    /**
     * @param failures how many of its first requests get 500
     * @param slow whether its first request is answered only when the test says so
     */
    record Event(int number, String key, int amount, long deliverAt, int failures, boolean slow) {}

    enum Kind {
        SCHEDULED,
        RECOVERED,
        RESENT
    }

    private static final class Waiting {
        final Event event;
        final Kind kind;
        long dueAt;
        long startedAt;
        int failures;
        boolean inLine;
        boolean inFlight;

        Waiting(Event event, Kind kind, long dueAt, boolean inLine) {
            this.event = event;
            this.kind = kind;
            this.dueAt = dueAt;
            this.inLine = inLine;
        }
    }

    final boolean polling;
    final List<Event> events = new ArrayList<>();
    final Map<Integer, Integer> requests = new TreeMap<>();

    /** By key: the requests that had to come in this order, since the test last cleared it. */
    final Map<String, List<Integer>> inOrder = new HashMap<>();

    long now;
    boolean paused;
    boolean disabled;

    /** The filter wants amounts from this on. */
    int leastAmount;

    List<Integer> schedule = List.of();

    private final List<Waiting> waiting = new ArrayList<>();
    private final Map<Integer, String> ended = new LinkedHashMap<>();
    private boolean ordered;

    ControlsModel(boolean polling) {
        this.polling = polling;
    }

    void send(Event event) {
        events.add(event);
        if (!disabled) {
            waiting.add(new Waiting(event, Kind.SCHEDULED, Math.max(now, event.deliverAt()), ordered));
        }
    }

    void order(boolean on) {
        if (on != ordered) {
            waiting.forEach(row -> row.inLine = false);
        }
        ordered = on;
    }

    /** Gives how many are sent. */
    int recover() {
        return sendAgain(event -> ended.getOrDefault(event.number(), "").startsWith("fail"));
    }

    int replayMissing() {
        return sendAgain(event -> !requests.containsKey(event.number())
                && ended.getOrDefault(event.number(), "fail").startsWith("fail"));
    }

    /** Not where two attempts of one message would race, since either may then win. */
    boolean canResend(Event event) {
        return !disabled
                && rowsOf(event).stream().noneMatch(row -> paused || polling || row.inFlight || row.dueAt <= now);
    }

    void resend(Event event) {
        waiting.add(new Waiting(event, Kind.RESENT, now, false));
    }

    /** Gives the status of the answer. */
    int skip(Event event) {
        List<Waiting> lined = rowsOf(event).stream().filter(row -> row.inLine).toList();
        if (lined.isEmpty() || lined.get(0).inFlight) {
            return lined.isEmpty() ? 404 : 409;
        }
        end(lined.get(0), "canceled skipped");
        return 204;
    }

    List<Integer> poll() {
        List<Waiting> due = waiting.stream().filter(this::mayGo).toList();
        due.forEach(row -> end(row, "success"));
        return due.stream().map(row -> row.event.number()).toList();
    }

    List<Event> inFlight() {
        return waiting.stream()
                .filter(row -> row.inFlight)
                .map(row -> row.event)
                .toList();
    }

    long slowToCome() {
        return events.stream()
                .filter(event -> event.slow() && !requests.containsKey(event.number()))
                .count();
    }

    void answer(Event event) {
        answer(rowsOf(event).stream().filter(row -> row.inFlight).findFirst().orElseThrow());
    }

    /** Does all that happens by itself. */
    void settle() {
        while (waiting.stream().filter(row -> !row.inFlight).toList().stream().anyMatch(this::advance)) {
            // Each change can let another row go.
        }
    }

    int waitingCount() {
        return waiting.size();
    }

    /** The status of each listed delivery, with the reason of its end. */
    Map<Integer, String> deliveries() {
        Map<Integer, String> listed = new TreeMap<>(ended);
        waiting.forEach(row ->
                listed.putIfAbsent(row.event.number(), row.inFlight || row.failures > 0 ? "sending" : "pending"));
        return listed;
    }

    private boolean advance(Waiting row) {
        if (row.kind != Kind.RESENT && row.failures == 0 && !wants(row.event)) {
            waiting.remove(row);
            if (row.kind == Kind.RECOVERED) {
                forget(row.event);
            }
        } else if (disabled) {
            end(row, "fail endpoint_disabled");
        } else if (!polling && mayGo(row)) {
            request(row);
        } else {
            return false;
        }
        return true;
    }

    private boolean mayGo(Waiting row) {
        return !paused
                && !disabled
                && row.dueAt <= now
                && !(row.inLine
                        && waiting.subList(0, waiting.indexOf(row)).stream()
                                .anyMatch(other ->
                                        other.inLine && other.event.key().equals(row.event.key())));
    }

    private void request(Waiting row) {
        if (row.inLine) {
            inOrder.computeIfAbsent(row.event.key(), key -> new ArrayList<>()).add(row.event.number());
        }
        row.inFlight = true;
        row.startedAt = now;
        if (requests.merge(row.event.number(), 1, Integer::sum) > 1 || !row.event.slow()) {
            answer(row);
        }
    }

    private void answer(Waiting row) {
        row.inFlight = false;
        if (requests.get(row.event.number()) > row.event.failures()) {
            waiting.removeIf(other -> other.event.equals(row.event)
                    && (other.kind == Kind.SCHEDULED || (other.kind == Kind.RECOVERED && !other.inFlight)));
            end(row, "success");
        } else if (row.kind != Kind.SCHEDULED) {
            end(row, "fail resend_failed");
        } else if (row.failures >= schedule.size()) {
            end(row, "fail retries_exhausted");
        } else {
            // An attempt's length is real time, to which a tick adds nothing.
            row.dueAt = row.startedAt + schedule.get(row.failures++);
        }
    }

    private void end(Waiting row, String state) {
        waiting.remove(row);
        if (state.equals("success")) {
            ended.put(row.event.number(), state);
        } else if (rowsOf(row.event).stream().noneMatch(other -> other.kind == Kind.SCHEDULED)) {
            ended.merge(
                    row.event.number(),
                    state,
                    (before, after) ->
                            before.equals("fail endpoint_disabled") && after.startsWith("canceled") ? after : before);
        }
    }

    private int sendAgain(Predicate<Event> which) {
        List<Event> found = events.stream()
                .filter(event -> which.test(event) && rowsOf(event).isEmpty())
                .toList();
        found.stream().filter(event -> !wants(event)).forEach(this::forget);
        List<Event> wanted = found.stream().filter(this::wants).toList();
        wanted.forEach(
                event -> waiting.add(new Waiting(event, Kind.RECOVERED, Math.max(now, event.deliverAt()), ordered)));
        return wanted.size();
    }

    private void forget(Event event) {
        if (!requests.containsKey(event.number())) {
            ended.remove(event.number(), "fail endpoint_disabled");
        }
    }

    private boolean wants(Event event) {
        return event.amount() >= leastAmount;
    }

    private List<Waiting> rowsOf(Event event) {
        return waiting.stream().filter(row -> row.event.equals(event)).toList();
    }
}
