package dev.postrider.endpoint;

import static java.util.Objects.requireNonNullElse;

import dev.postrider.base.db.NamedQuery;
import dev.postrider.base.db.Sql;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.paging.Order;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.Slice;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import jakarta.inject.Singleton;

/** Pages of an application's endpoints, its destinations, or both. Call its methods inside a transaction. */
@Singleton
public final class EndpointLists {
    /** A condition on a row of {@code endpoint}. */
    public static final String IS_DESTINATION = "(polling or destination_type is not null)";

    private final Sql sql;

    EndpointLists(Sql sql) {
        this.sql = sql;
    }

    public Page<EndpointSummary> list(Caller caller, Application app, EndpointQuery query) {
        return list(caller, app, query, "not " + IS_DESTINATION);
    }

    /** Destinations too. */
    public Page<EndpointSummary> listAll(Caller caller, Application app, EndpointQuery query) {
        return list(caller, app, query, "true");
    }

    public Page<EndpointSummary> listDestinations(Caller caller, Application app, EndpointQuery query) {
        return list(caller, app, query, IS_DESTINATION);
    }

    private Page<EndpointSummary> list(Caller caller, Application app, EndpointQuery query, String condition) {
        Slice slice = query.byId(IdKind.ENDPOINT, requireNonNullElse(query.order, Order.DESCENDING));
        NamedQuery fitting = slice.keysThatFit(
                        sql,
                        """
                select %s from postrider.endpoint e
                where app_id = :app and deleted_at is null and %s and id > :above and id < :below
                  and (:narrow::text is null or integration_id = :narrow)
                order by id %s limit :limit""".formatted(ListedEndpoint.WEIGHED_COLUMNS, condition, slice.direction()),
                        "id",
                        ListedEndpoint.WEIGHT)
                .set("app", app.id)
                .set(
                        "narrow",
                        caller.confinement() == null ? null : caller.actor().id());
        return ListedEndpoint.load(slice, slice.page(fitting, row -> row.text("id"), id -> id));
    }
}
