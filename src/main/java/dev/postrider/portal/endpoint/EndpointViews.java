package dev.postrider.portal.endpoint;

import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointChanges;
import dev.postrider.endpoint.EndpointSummary;
import dev.postrider.endpoint.inbox.Inboxes;
import dev.postrider.history.stats.EndpointStats;
import dev.postrider.message.MessageQuery;
import dev.postrider.message.Messages;
import dev.postrider.portal.page.Choice;
import dev.postrider.portal.page.DisplayFormats;
import dev.postrider.tenancy.access.Caller;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.stream.Stream;

@Singleton
final class EndpointViews {
    private final EndpointChanges changes;
    private final EndpointStats stats;
    private final Inboxes inboxes;
    private final Messages messages;
    private final Clock clock;

    EndpointViews(EndpointChanges changes, EndpointStats stats, Inboxes inboxes, Messages messages, Clock clock) {
        this.changes = changes;
        this.stats = stats;
        this.inboxes = inboxes;
        this.messages = messages;
        this.clock = clock;
    }

    EndpointView of(EndpointSummary endpoint) {
        return new EndpointView(
                endpoint,
                changes.failingSince(endpoint.id).orElse(null),
                activity(endpoint, Activity.Range.DAY),
                inboxes.find(endpoint).isPresent());
    }

    /** The application's latest messages, to try a filter or a transformation on. */
    List<Choice> samples(Caller caller, Endpoint endpoint) {
        MessageQuery latest = new MessageQuery();
        latest.withContent = false;
        return Stream.concat(
                        messages.list(caller, endpoint.application(), latest).data().stream()
                                .map(message -> new Choice(
                                        message.id(),
                                        message.eventType() + " · " + DisplayFormats.utc(message.timestamp()))),
                        Stream.of(new Choice("", "A simple ping")))
                .toList();
    }

    Activity activity(EndpointSummary endpoint, Activity.Range range) {
        return Activity.of(stats, endpoint.id, range, clock.instant());
    }
}
