package dev.postrider.portal.endpoint;

import dev.postrider.base.paging.Page;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointQuery;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.history.Deliveries;
import dev.postrider.message.MessageOut;
import dev.postrider.portal.message.Criteria;
import dev.postrider.portal.page.Badge;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.Link;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class EndpointPages {
    public record Delivery(
            MessageOut message, Badge badge, @Nullable Instant nextAttempt) {}

    record Listing(Frame frame, List<EndpointView> rows, Pager pager) implements TemplateInstance {}

    record Overview(
            Frame frame,
            EndpointView view,
            Activity activity,
            String range,
            List<Link> ranges,
            Criteria criteria,
            List<Delivery> deliveries,
            Pager pager)
            implements TemplateInstance {}

    private final PageRequest request;
    private final Endpoints endpoints;
    private final EndpointViews views;
    private final Deliveries deliveries;

    EndpointPages(PageRequest request, Endpoints endpoints, EndpointViews views, Deliveries deliveries) {
        this.request = request;
        this.endpoints = endpoints;
        this.views = views;
        this.deliveries = deliveries;
    }

    @GET
    @Path(PageRequest.APP)
    @Requires(Permission.VIEW)
    public Response home() {
        return NextPage.go(Link.to(request.app()) + "/endpoints");
    }

    @GET
    @Path(PageRequest.APP + "/endpoints")
    @Requires(Permission.VIEW)
    public Rendered list() {
        Page<EndpointView> page = endpoints
                .list(request.app(), request.paged(new EndpointQuery()))
                .map(views::of);
        return new Rendered(new Listing(request.frame(), page.data(), request.pager(page)));
    }

    @GET
    @Path(PageRequest.ENDPOINT)
    @Requires(Permission.VIEW)
    public Rendered overview() {
        Endpoint endpoint = request.endpoint();
        Activity.Range range = Activity.Range.of(request.form().text("range"));
        Criteria criteria = Criteria.of(request.form());
        Page<Delivery> page = deliveries
                .toEndpoint(request.caller(), endpoint, request.paged(criteria.toQuery()))
                .map(row -> new Delivery(
                        row.message(),
                        Badge.of(row.delivery().status()),
                        row.delivery().nextAttempt()));
        List<Link> ranges = Stream.of(Activity.Range.values())
                .map(each -> new Link(each.label, Link.to(endpoint) + "?range=" + each.key, each == range))
                .toList();
        return new Rendered(new Overview(
                request.frame(),
                views.of(endpoint),
                views.activity(endpoint, range),
                range.key,
                ranges,
                criteria,
                page.data(),
                request.pager(page)));
    }
}
