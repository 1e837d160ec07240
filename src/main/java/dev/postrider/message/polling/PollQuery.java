package dev.postrider.message.polling;

import dev.postrider.base.json.QueryValues;
import dev.postrider.message.MessageFilter;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

public class PollQuery extends IteratorQuery {
    @RestQuery("event_type")
    @Parameter(description = "Only messages of this type.")
    public @Nullable String eventType;

    @RestQuery("channel")
    @Parameter(description = "Only messages on this channel.")
    public @Nullable String channel;

    @RestQuery("after")
    @Parameter(description = "Without an iterator: begin with the messages of this time.")
    public @Nullable Instant after;

    @Override
    MessageFilter filter() {
        String type = QueryValues.text(eventType);
        return new MessageFilter(type == null ? null : List.of(type), QueryValues.text(channel), null);
    }
}
