package dev.postrider.portal.endpoint;

import dev.postrider.base.paging.Page;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointLists;
import dev.postrider.endpoint.EndpointQuery;
import dev.postrider.message.polling.ConsumerOut;
import dev.postrider.message.polling.PollingEndpoints;
import dev.postrider.portal.message.Criteria;
import dev.postrider.portal.page.Form;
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
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class EndpointPages {
    /** The first steps with an endpoint that has no deliveries. The secret of one that is not new waits for a click. */
    public record Setup(boolean justAdded, boolean sharedSecret) {}

    record Listing(Frame frame, List<EndpointView> rows, Pager pager) implements TemplateInstance {}

    record Overview(
            Frame frame,
            EndpointView view,
            Activity activity,
            String range,
            List<Link> ranges,
            Criteria criteria,
            List<DeliveryRow> deliveries,
            boolean settled,
            @Nullable Setup setup,
            List<ConsumerOut> consumers,
            Pager pager)
            implements TemplateInstance {}

    record Health(Frame frame, EndpointView view) implements TemplateInstance {}

    private static final Duration NEW_FOR = Duration.ofHours(1);

    private final PageRequest request;
    private final EndpointLists lists;
    private final EndpointViews views;
    private final DeliveryRows deliveries;
    private final PollingEndpoints polling;
    private final Clock clock;

    EndpointPages(
            PageRequest request,
            EndpointLists lists,
            EndpointViews views,
            DeliveryRows deliveries,
            PollingEndpoints polling,
            Clock clock) {
        this.request = request;
        this.lists = lists;
        this.views = views;
        this.deliveries = deliveries;
        this.polling = polling;
        this.clock = clock;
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
        Page<EndpointView> page = lists.listAll(request.caller(), request.app(), request.paged(new EndpointQuery()))
                .map(views::listed);
        return new Rendered(new Listing(request.frame(), page.data(), request.pager(page)));
    }

    @GET
    @Path(PageRequest.ENDPOINT)
    @Requires(Permission.VIEW)
    public Rendered overview() {
        Endpoint endpoint = request.endpoint();
        Form query = request.form();
        Activity.Range range = Activity.Range.of(query.text("range"));
        Criteria criteria = Criteria.of(query);
        Page<DeliveryRow> page = deliveries.list(request.caller(), endpoint, request.paged(criteria.toQuery()));
        List<DeliveryRow> rows = page.data();
        List<Link> ranges = Stream.of(Activity.Range.values())
                .map(each ->
                        new Link(each.label, Link.to(endpoint) + query.queryWith("range", each.key), each == range))
                .toList();
        return new Rendered(new Overview(
                request.frame(),
                views.of(endpoint),
                views.activity(endpoint, range),
                range.key,
                ranges,
                criteria,
                rows,
                !rows.isEmpty() && rows.stream().noneMatch(DeliveryRow::undelivered),
                rows.isEmpty() && !criteria.narrows() && !query.has("iterator") ? setup(endpoint) : null,
                endpoint.polling ? polling.consumersOf(endpoint) : List.of(),
                request.pager(page)));
    }

    /** The head of each of the endpoint's pages, which keeps itself up to date. */
    @GET
    @Path(PageRequest.ENDPOINT + "/health")
    @Requires(Permission.VIEW)
    public Rendered health() {
        return new Rendered(new Health(request.frame(), views.of(request.endpoint())));
    }

    private Setup setup(Endpoint endpoint) {
        return new Setup(
                endpoint.createdAt.plus(NEW_FOR).isAfter(clock.instant()),
                views.signing(endpoint).shared());
    }
}
