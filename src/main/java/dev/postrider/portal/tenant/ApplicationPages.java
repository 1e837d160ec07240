package dev.postrider.portal.tenant;

import dev.postrider.base.paging.Page;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.Link;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Question;
import dev.postrider.portal.page.Rendered;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.ApplicationIn;
import dev.postrider.tenancy.application.ApplicationQuery;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.credential.AppPortalAccessIn;
import dev.postrider.tenancy.credential.ExpireTokensIn;
import dev.postrider.tenancy.credential.PortalTokens;
import dev.postrider.tenancy.idempotency.Atomic;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class ApplicationPages {
    record Listing(Frame frame, @Nullable String words, List<Application> applications, Pager pager)
            implements TemplateInstance {}

    record Manage(Frame frame, Application application) implements TemplateInstance {}

    record PortalLink(String url) implements TemplateInstance {}

    private final PageRequest request;
    private final Applications applications;
    private final ApplicationSearch search;
    private final PortalTokens tokens;
    private final Stakes stakes;

    ApplicationPages(
            PageRequest request,
            Applications applications,
            ApplicationSearch search,
            PortalTokens tokens,
            Stakes stakes) {
        this.request = request;
        this.applications = applications;
        this.search = search;
        this.tokens = tokens;
        this.stakes = stakes;
    }

    @GET
    @Path("tenant/applications")
    @Requires(Permission.LIST_APPLICATIONS)
    public Rendered list() {
        String words = request.form().text("q");
        Page<Application> page = search.find(request.caller(), words, request.paged(new ApplicationQuery()));
        return new Rendered(new Listing(request.frame(), words, page.data(), request.pager(page)));
    }

    @POST
    @Path("tenant/applications")
    @Requires(Permission.MANAGE_TENANT)
    public Response create() {
        Application app = applications.create(
                request.caller(),
                request.form().fields().prose("name").text("uid").as(ApplicationIn.class));
        return NextPage.go(Link.to(app) + "/endpoints", "Application created.");
    }

    @GET
    @Path(PageRequest.APP + "/manage")
    @Requires(Permission.MANAGE_APPLICATIONS)
    public Rendered manage(@RestPath String app) {
        return new Rendered(new Manage(request.frame(), applications.require(request.caller(), app)));
    }

    @POST
    @Path(PageRequest.APP + "/manage")
    @Requires(Permission.MANAGE_APPLICATIONS)
    public Response save(@RestPath String app) {
        Application found = applications.require(request.caller(), app);
        Form form = request.form();
        if (found.uid != null && !found.uid.equals(form.text("uid")) && !Question.isConfirmed(request.form())) {
            return Question.ask(
                    "Give up the uid " + found.uid + "? Requests that name the application by it will fail.");
        }
        applications.update(
                request.caller(),
                found,
                form.fields().prose("name").text("uid").number("throttleRate").over(ApplicationIn.class));
        return NextPage.stay("Application saved.");
    }

    @POST
    @Path(PageRequest.APP + "/manage/link")
    @Requires(Permission.MANAGE_APPLICATIONS)
    public Rendered link(@RestPath String app) {
        Application found = applications.require(request.caller(), app);
        AppPortalAccessIn in =
                request.form().fields().flag("readOnly").list("featureFlags").as(AppPortalAccessIn.class);
        return new Rendered(
                new PortalLink(tokens.issue(request.caller(), found, in).url()));
    }

    @POST
    @Path(PageRequest.APP + "/manage/expire-links")
    @Requires(Permission.MANAGE_APPLICATIONS)
    public Response expireLinks(@RestPath String app) {
        Application found = applications.require(request.caller(), app);
        if (!Question.isConfirmed(request.form())) {
            return Question.ask("End " + stakes.links(found) + " to this application? Whoever uses one is signed out.");
        }
        tokens.expireAll(request.caller(), found, new ExpireTokensIn(null, null));
        return NextPage.stay("All links have been ended.");
    }

    @POST
    @Path(PageRequest.APP + "/manage/delete")
    @Requires(Permission.MANAGE_APPLICATIONS)
    public Response delete(@RestPath String app) {
        Application found = applications.require(request.caller(), app);
        if (!Question.isConfirmed(request.form())) {
            return Question.ask("Delete this application, with " + stakes.contents(found) + "? This cannot be undone.");
        }
        applications.delete(request.caller(), found);
        return NextPage.go("tenant/applications", "Application deleted.");
    }
}
