package dev.postrider.portal;

import static java.util.Objects.requireNonNull;

import dev.postrider.base.db.Sql;
import dev.postrider.base.error.ApiException;
import dev.postrider.portal.page.Html;
import dev.postrider.portal.page.NextPage;
import dev.postrider.portal.page.PageRequest;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.Permission;
import dev.postrider.tenancy.access.Requires;
import dev.postrider.tenancy.branding.Brandings;
import dev.postrider.tenancy.branding.Logo;
import dev.postrider.tenancy.credential.PortalTokens;
import dev.postrider.tenancy.idempotency.Atomic;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.RestPath;

@Path("/portal")
@Html
@Produces(Html.TYPE)
public class EntryPages {
    static final String LOGOS = "/portal/logo/";
    static final String CACHE_FOR_GOOD = "public, max-age=31536000, immutable";

    private final PageRequest request;
    private final PortalTokens tokens;
    private final Brandings brandings;
    private final Sql sql;

    EntryPages(PageRequest request, PortalTokens tokens, Brandings brandings, Sql sql) {
        this.request = request;
        this.tokens = tokens;
        this.brandings = brandings;
        this.sql = sql;
    }

    /** The gate has let in only a valid credential, of any kind. */
    @GET
    @Requires(Permission.PUBLIC)
    public Response home() {
        if (!(request.principal() instanceof Caller caller)) {
            return NextPage.go("operator/overview");
        }
        return NextPage.go(
                caller.may(Permission.LIST_APPLICATIONS)
                        ? "tenant/applications"
                        : "app/" + requireNonNull(caller.appIds()).iterator().next() + "/endpoints");
    }

    @GET
    @Path("login")
    @Requires(Permission.PUBLIC)
    public Response login() {
        return home();
    }

    /** Ends a portal link. A key is only forgotten, by the browser. */
    @POST
    @Path("logout")
    @Atomic
    @Requires(Permission.IDENTIFY)
    public Response logout() {
        tokens.logout(request.caller());
        return NextPage.stay("Signed out.");
    }

    /** Public, because an image's request cannot carry a header. */
    @GET
    @Path("logo/{tenant}/{digest}")
    @Requires(Permission.PUBLIC)
    public Response logo(@RestPath String tenant, @RestPath String digest) {
        Logo logo = sql.transaction(() -> brandings.requireLogo(tenant, digest));
        return Response.ok(logo.bytes(), logo.type())
                .header("Cache-Control", CACHE_FOR_GOOD)
                .build();
    }

    /** Without these two, an unknown path would get the API's JSON. */
    @GET
    @Path("{unknown:.+}")
    @Requires(Permission.PUBLIC)
    public Response unknownPage() {
        throw ApiException.notFound("page");
    }

    @POST
    @Path("{unknown:.*}")
    @Requires(Permission.PUBLIC)
    public Response unknownAction() {
        throw ApiException.notFound("page");
    }
}
