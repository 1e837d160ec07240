package dev.postrider.message.polling;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.message.MessageFilter;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestQuery;
import org.jspecify.annotations.Nullable;

/** The query parameters of every poll. */
public class ReadQuery {
    @RestQuery("limit")
    @Parameter(
            description =
                    "The most messages to give: 1 to 250, by default 50. A page also ends once its payloads reach 2 MiB.")
    public @Nullable Integer limit;

    @RestQuery("raw")
    @Parameter(description = "Gives each body as the string `rawPayload`, byte for byte, in place of `payload`.")
    public @Nullable Boolean raw;

    int rows() {
        return PageQuery.of(requireNonNullElse(limit, 50), null)
                .byName(Order.ASCENDING)
                .limit();
    }

    MessageFilter filter() {
        return MessageFilter.ALL;
    }
}
