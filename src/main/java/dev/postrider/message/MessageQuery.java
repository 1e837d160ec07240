package dev.postrider.message;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.json.QueryValues;
import dev.postrider.base.paging.PageQuery;
import jakarta.ws.rs.core.UriInfo;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The query parameters of the lists of messages, deliveries and attempts. */
public class MessageQuery extends PageQuery {
    @RestQuery("before")
    @Parameter(description = "Only rows from before this time.")
    public @Nullable Instant before;

    @RestQuery("after")
    @Parameter(
            description =
                    "Only rows from this time on. Alone, it gives the rows just after it; go on with `prevIterator`.")
    public @Nullable Instant after;

    @RestQuery("event_types")
    @Parameter(description = "Only messages of these types, separated by commas.")
    public @Nullable List<String> eventTypes;

    @RestQuery("channel")
    @Parameter(description = "Only messages on this channel.")
    public @Nullable String channel;

    @RestQuery("tag")
    @Parameter(description = "Only messages with this tag.")
    public @Nullable String tag;

    @RestQuery("with_content")
    @Parameter(description = "Include payloads and responses. True by default.")
    public @Nullable Boolean withContent;

    @jakarta.ws.rs.core.Context
    public @Nullable UriInfo uri;

    public boolean wantsContent() {
        return requireNonNullElse(withContent, true);
    }

    public MessageFilter filter() {
        return new MessageFilter(
                uri == null ? eventTypes : QueryValues.list(uri, "event_types"),
                QueryValues.text(channel),
                QueryValues.text(tag));
    }
}
