package dev.postrider.portal.operator;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.paging.Page;
import dev.postrider.base.paging.PageQuery;
import dev.postrider.base.text.Unseen;
import dev.postrider.history.stats.Usage;
import dev.postrider.portal.page.Choice;
import dev.postrider.portal.page.Form;
import dev.postrider.portal.page.Frame;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.portal.page.Pager;
import dev.postrider.portal.page.Question;
import dev.postrider.portal.page.Rendered;
import dev.postrider.portal.page.UsageReport;
import dev.postrider.portal.tenant.ApplicationSearch;
import dev.postrider.portal.tenant.KeyPages;
import dev.postrider.portal.tenant.KeyRow;
import dev.postrider.portal.tenant.Stakes;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.ApplicationQuery;
import dev.postrider.tenancy.credential.ApiKeyIn;
import dev.postrider.tenancy.credential.ApiKeys;
import dev.postrider.tenancy.idempotency.Atomic;
import dev.postrider.tenancy.tenant.Plan;
import dev.postrider.tenancy.tenant.Plans;
import dev.postrider.tenancy.tenant.Tenant;
import dev.postrider.tenancy.tenant.TenantEnvironment;
import dev.postrider.tenancy.tenant.TenantIn;
import dev.postrider.tenancy.tenant.Tenants;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/portal")
@Html
@Produces(Html.TYPE)
@Atomic
public class TenantPages {
    record Listing(Frame frame, List<Tenant> tenants, List<Choice> environments, List<Choice> plans, Pager pager)
            implements TemplateInstance {}

    record Detail(
            Frame frame,
            Tenant tenant,
            UsageReport report,
            @Nullable String words,
            List<Application> applications,
            Pager pager)
            implements TemplateInstance {}

    record Edit(
            Frame frame,
            Tenant tenant,
            String contents,
            List<Choice> environments,
            List<Choice> plans,
            List<KeyRow> rows,
            Pager pager)
            implements TemplateInstance {}

    private static final String LIST = "operator/tenants";
    private static final String ONE = LIST + "/{tenant}";
    private static final List<Choice> ENVIRONMENTS = Choice.of(
            Stream.of(TenantEnvironment.values()).map(each -> each.wireName).toList());

    private final PageRequest request;
    private final Tenants tenants;
    private final Plans plans;
    private final ApiKeys keys;
    private final ApplicationSearch search;
    private final Usage usage;
    private final Stakes stakes;
    private final Clock clock;

    TenantPages(
            PageRequest request,
            Tenants tenants,
            Plans plans,
            ApiKeys keys,
            ApplicationSearch search,
            Usage usage,
            Stakes stakes,
            Clock clock) {
        this.request = request;
        this.tenants = tenants;
        this.plans = plans;
        this.keys = keys;
        this.search = search;
        this.usage = usage;
        this.stakes = stakes;
        this.clock = clock;
    }

    @GET
    @Path(LIST)
    @Requires(Permission.OPERATE)
    public Rendered list() {
        Page<Tenant> page = tenants.list(request.paged(new PageQuery()));
        return new Rendered(
                new Listing(request.frame(), page.data(), ENVIRONMENTS, planChoices(null), request.pager(page)));
    }

    @POST
    @Path(LIST)
    @Requires(Permission.OPERATE)
    public Response create() {
        Tenant tenant = tenants.create(
                request.actor(),
                request.form()
                        .fields()
                        .prose("name")
                        .text("environment", "plan")
                        .as(TenantIn.class));
        return NextPage.go(LIST + "/" + tenant.id + "/settings", "Tenant created. It needs a key to begin.");
    }

    @GET
    @Path(ONE)
    @Requires(Permission.OPERATE)
    public Rendered show(@RestPath String tenant) {
        String words = request.form().text("q");
        Page<Application> page = search.find(actAs(tenant), words, request.paged(new ApplicationQuery()));
        return new Rendered(new Detail(
                request.frame(),
                tenants.require(tenant),
                UsageReport.of(usage, tenant, clock.instant()),
                words,
                page.data(),
                request.pager(page)));
    }

    @GET
    @Path(ONE + "/settings")
    @Requires(Permission.OPERATE)
    public Rendered edit(@RestPath String tenant) {
        Tenant found = tenants.require(tenant);
        Page<KeyRow> page = keys.list(actAs(tenant), request.paged(new PageQuery()))
                .map(key -> KeyRow.of(key, request.actor(), clock.instant()));
        return new Rendered(new Edit(
                request.frame(),
                found,
                stakes.contentsOfTenant(found.id),
                ENVIRONMENTS,
                planChoices(found.plan),
                page.data(),
                request.pager(page)));
    }

    @POST
    @Path(ONE + "/settings")
    @Requires(Permission.OPERATE)
    public Response save(@RestPath String tenant) {
        String risks = risksOfSaving(tenants.require(tenant), request.form());
        if (!risks.isEmpty() && !Question.isConfirmed(request.form())) {
            return Question.ask(risks);
        }
        tenants.update(
                request.actor(),
                tenant,
                request.form()
                        .fields()
                        .prose("name")
                        .text("environment", "plan")
                        .flag("suspended")
                        .over(TenantIn.class));
        return NextPage.stay("Tenant saved.");
    }

    @POST
    @Path(ONE + "/delete")
    @Requires(Permission.OPERATE)
    public Response delete(@RestPath String tenant) {
        if (!Unseen.trim(tenants.require(tenant).name).equals(request.form().text("confirmation"))) {
            throw ApiException.invalidField("confirmation", "must be the tenant's name");
        }
        tenants.delete(request.actor(), tenant);
        return NextPage.go(LIST, "Tenant deleted.");
    }

    @POST
    @Path(ONE + "/keys")
    @Requires(Permission.OPERATE)
    public Rendered createKey(@RestPath String tenant) {
        return new Rendered(new KeyPages.Issued(
                keys.create(actAs(tenant), request.form().fields().prose("name").as(ApiKeyIn.class))));
    }

    @POST
    @Path(ONE + "/keys/{key}/revoke")
    @Requires(Permission.OPERATE)
    public Response revokeKey(@RestPath String tenant, @RestPath String key) {
        keys.revoke(actAs(tenant), key);
        return NextPage.stay("Key revoked.");
    }

    private String risksOfSaving(Tenant tenant, Form form) {
        String erasure = stakes.ofRetention(retentionDays(tenant.plan), retentionDays(form.text("plan")));
        String suspension = form.has("suspended") && !tenant.suspended
                ? "Suspend this tenant? Its keys, and the links to its " + stakes.applicationsOf(tenant.id)
                        + ", are refused at once."
                : "";
        return (suspension + (erasure.isEmpty() ? "" : " Change the plan?" + erasure)).strip();
    }

    /** Saving complains of a plan that does not exist. */
    private static @Nullable Integer retentionDays(@Nullable String plan) {
        return Optional.ofNullable(plan)
                .flatMap(name -> Plan.<Plan>findByIdOptional(name))
                .map(found -> found.retentionDays)
                .orElse(null);
    }

    private Caller actAs(String tenant) {
        return tenants.actAs(request.actor(), tenant);
    }

    /** Always with the current one, which saving the form would otherwise take away. */
    private List<Choice> planChoices(@Nullable String current) {
        Stream<String> listed =
                plans.list(PageQuery.of(250, null)).data().stream().map(plan -> plan.name);
        return Choice.of(
                Stream.concat(listed, Stream.ofNullable(current)).distinct().toList());
    }
}
