package dev.postrider.portal.tenant;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.paging.Page;
import dev.postrider.eventtype.EventType;
import dev.postrider.eventtype.EventTypeIn;
import dev.postrider.eventtype.EventTypeLists;
import dev.postrider.eventtype.EventTypeOut;
import dev.postrider.eventtype.EventTypeQuery;
import dev.postrider.eventtype.EventTypes;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.FormBody;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class EventTypePages {
    record Listing(Frame frame, List<EventTypeOut> types, Pager pager) implements TemplateInstance {}

    /** A new type is a blank one. */
    record Edit(Frame frame, EventType type) implements TemplateInstance {}

    private static final String LIST = "tenant/event-types";

    private final PageRequest request;
    private final EventTypes types;
    private final EventTypeLists lists;

    EventTypePages(PageRequest request, EventTypes types, EventTypeLists lists) {
        this.request = request;
        this.types = types;
        this.lists = lists;
    }

    @GET
    @Path(LIST)
    @Requires(Permission.LIST_APPLICATIONS)
    public Rendered list() {
        EventTypeQuery query = request.paged(new EventTypeQuery());
        query.includeArchived = true;
        Page<EventTypeOut> page = lists.page(request.caller(), query);
        return new Rendered(new Listing(request.frame(), page.data(), request.pager(page)));
    }

    /** Not "new", which could be a type's name. */
    @GET
    @Path(LIST + "/~new")
    @Requires(Permission.MANAGE_TENANT)
    public Rendered add() {
        return new Rendered(new Edit(request.frame(), new EventType()));
    }

    @POST
    @Path(LIST)
    @Requires(Permission.MANAGE_TENANT)
    public Response create() {
        EventTypeIn in = submitted().text("name").as(EventTypeIn.class);
        types.lock(request.caller());
        // The API would revive an archived type, and overwrite it.
        types.find(request.caller(), in.requireName()).ifPresent(taken -> {
            throw ApiException.invalidField(
                    "name",
                    "is the name of " + (taken.archived ? "an archived" : "another")
                            + " event type. Open that one to change it");
        });
        types.create(request.caller(), in);
        return NextPage.go(LIST, "Event type created.");
    }

    @GET
    @Path(LIST + "/{name}")
    @Requires(Permission.LIST_APPLICATIONS)
    public Rendered edit(@RestPath String name) {
        return new Rendered(new Edit(request.frame(), types.require(request.caller(), name)));
    }

    @POST
    @Path(LIST + "/{name}")
    @Requires(Permission.MANAGE_TENANT)
    public Response save(@RestPath String name) {
        types.update(
                request.caller(), name, submitted().set("featureFlag", null).over(EventTypeIn.class));
        return NextPage.go(LIST, "Event type saved.");
    }

    private FormBody submitted() {
        Form form = request.form();
        return form.fields()
                .set("description", form.exact("description").strip())
                .prose("groupName")
                .list("featureFlags")
                .flag("deprecated", "archived")
                .json("schemas");
    }
}
