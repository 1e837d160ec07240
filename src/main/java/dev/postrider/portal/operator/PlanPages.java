package dev.postrider.portal.operator;

import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.portal.page.DisplayFormats;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Question;
import dev.postrider.portal.page.Rendered;
import dev.postrider.portal.tenant.Stakes;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.tenant.Plan;
import dev.postrider.tenancy.tenant.PlanIn;
import dev.postrider.tenancy.tenant.Plans;
import dev.postrider.tenancy.tenant.Tenant;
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
public class PlanPages {
    /** The draft is the plan being edited, or a blank one. */
    record Listing(Frame frame, List<Plan> plans, Plan draft, Pager pager) implements TemplateInstance {}

    private static final String LIST = "operator/plans";

    private final PageRequest request;
    private final Plans plans;
    private final Stakes stakes;

    PlanPages(PageRequest request, Plans plans, Stakes stakes) {
        this.request = request;
        this.plans = plans;
        this.stakes = stakes;
    }

    @GET
    @Path(LIST)
    @Requires(Permission.OPERATE)
    public Rendered list() {
        Page<Plan> page = plans.list(request.paged(new PageQuery()));
        String edited = request.form().text("edit");
        return new Rendered(new Listing(
                request.frame(),
                page.data(),
                edited == null ? new Plan() : plans.require(edited),
                request.pager(page)));
    }

    @POST
    @Path(LIST)
    @Requires(Permission.OPERATE)
    public Response create() {
        plans.create(request.actor(), request.form().required("plan_name"), limits());
        return NextPage.go(LIST, "Plan saved.");
    }

    @POST
    @Path(LIST + "/{plan}")
    @Requires(Permission.OPERATE)
    public Response save(@RestPath String plan) {
        Plan found = plans.require(plan);
        PlanIn limits = limits();
        long tenants = Tenant.count("plan", plan);
        if (tenants > 0 && !Question.isConfirmed(request.form())) {
            return Question.ask("Apply these limits to " + DisplayFormats.counted(tenants, "tenant") + "?"
                    + stakes.ofRetention(found.retentionDays, limits.retentionDays()));
        }
        plans.put(request.actor(), plan, limits);
        return NextPage.go(LIST, "Plan saved.");
    }

    @POST
    @Path(LIST + "/{plan}/delete")
    @Requires(Permission.OPERATE)
    public Response delete(@RestPath String plan) {
        plans.delete(request.actor(), plan);
        return NextPage.go(LIST, "Plan deleted.");
    }

    private PlanIn limits() {
        return request.form()
                .fields()
                .number("requestsPerMinute", "requestsPerDay", "endpointsPerApp", "retentionDays")
                .as(PlanIn.class);
    }
}
