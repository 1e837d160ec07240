package dev.postrider.portal.catalogue;

import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.inbox.Inboxes;
import dev.postrider.eventtype.EventType;
import dev.postrider.eventtype.EventTypes;
import dev.postrider.eventtype.StoredSchemas;
import dev.postrider.history.recovery.ExampleIn;
import dev.postrider.history.recovery.Examples;
import dev.postrider.message.MessageOut;
import dev.postrider.portal.page.Choice;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.Link;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Application;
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
public class CataloguePages {

    record Listing(Frame frame, List<Catalogue.Group> groups) implements TemplateInstance {}

    record Detail(Frame frame, EventType type, SchemaOutline outline, List<Choice> targets)
            implements TemplateInstance {}

    record Verifying(Frame frame) implements TemplateInstance {}

    private final PageRequest request;
    private final Catalogue catalogue;
    private final EventTypes types;

    private final Examples examples;
    private final Inboxes inboxes;

    CataloguePages(PageRequest request, Catalogue catalogue, EventTypes types, Examples examples, Inboxes inboxes) {

        this.request = request;
        this.catalogue = catalogue;
        this.types = types;

        this.examples = examples;
        this.inboxes = inboxes;
    }

    @GET
    @Path(PageRequest.APP + "/events")
    @Requires(Permission.VIEW)
    public Rendered list() {
        return new Rendered(new Listing(request.frame(), catalogue.groups(request.caller(), request.app())));
    }

    @GET
    @Path(PageRequest.APP + "/events/{name}")
    @Requires(Permission.VIEW)
    public Rendered show(@RestPath String name) {
        Frame frame = request.frame();
        EventType type = types.require(request.caller(), name);
        StoredSchemas schemas = StoredSchemas.of(type);
        return new Rendered(new Detail(
                frame,
                type,
                SchemaOutline.of(type.description, schemas),
                schemas.sendableExample(0).isPresent() ? catalogue.targets(request.app()) : List.of()));
    }

    @POST
    @Path(PageRequest.APP + "/examples")
    @Requires(Permission.CREATE_ATTEMPTS)
    public Response sendExample() {
        Application app = request.app();
        Form form = request.form();
        Endpoint endpoint = request.endpoint(form.required("endpoint"));
        MessageOut sent = examples.send(
                request.caller(), endpoint, form.fields().text("eventType").as(ExampleIn.class));
        return NextPage.go(
                inboxes.find(endpoint).isPresent() ? Link.to(endpoint) + "/inbox" : Link.toMessage(app.id, sent.id()),
                "Example sent.");
    }

    @GET
    @Path(PageRequest.APP + "/verifying")
    @Requires(Permission.VIEW)
    public Rendered verifying() {
        return new Rendered(new Verifying(request.frame()));
    }
}
