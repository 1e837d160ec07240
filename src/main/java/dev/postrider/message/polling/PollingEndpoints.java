package dev.postrider.message.polling;

import dev.postrider.base.error.ApiException;
import dev.postrider.base.id.IdKind;
import dev.postrider.base.json.Saved;
import dev.postrider.base.settings.Settings;
import dev.postrider.endpoint.Endpoint;
import dev.postrider.endpoint.EndpointSummary;
import dev.postrider.endpoint.Endpoints;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A polling endpoint is an endpoint in all but its URL. Call these methods inside a transaction. */
@Singleton
public final class PollingEndpoints {
    /** Stands in until the endpoint has the id that its own URL holds. It is never committed. */
    private static final String NO_URL = "https://polling.invalid/";

    private final Applications applications;
    private final Endpoints endpoints;
    private final PollLog log;
    private final String publicUrl;

    PollingEndpoints(Applications applications, Endpoints endpoints, PollLog log, Settings settings) {
        this.applications = applications;
        this.endpoints = endpoints;
        this.log = log;
        this.publicUrl = settings.publicUrl().toString().replaceFirst("/$", "");
    }

    public Endpoint require(Caller caller, DestinationPath path) {
        return find(applications.require(caller, path.app), path.destination)
                .orElseThrow(() -> ApiException.notFound("polling endpoint"));
    }

    public DestinationOut show(EndpointSummary endpoint) {
        return DestinationOut.of(endpoint, new Position(log.lastOffset(endpoint), null));
    }

    public Endpoint create(Caller caller, Application app, DestinationIn in) {
        Endpoint endpoint = endpoints.create(caller, app, in.toEndpoint(NO_URL, null));
        endpoint.polling = true;
        endpoint.url = publicUrl + "/api/v1/app/" + app.id + "/poller/" + endpoint.id;
        Endpoint.flush();
        return endpoint;
    }

    public Saved<Endpoint> put(Caller caller, Application app, String idOrUid, DestinationIn in) {
        return find(applications.lock(app), idOrUid)
                .map(endpoint -> new Saved<>(update(caller, endpoint, current -> in), false))
                .orElseGet(() -> new Saved<>(create(caller, app, in), true));
    }

    public Endpoint update(Caller caller, Endpoint endpoint, UnaryOperator<DestinationIn> change) {
        return endpoints.update(
                caller,
                endpoint,
                before -> change.apply(DestinationIn.of(endpoint)).toEndpoint(before.url(), before.description()));
    }

    private static Optional<Endpoint> find(Application app, String idOrUid) {
        String key = IdKind.ENDPOINT.isId(idOrUid) ? "id" : "uid";
        return Endpoint.<Endpoint>find(key + " = ?1 and appId = ?2 and polling and deletedAt is null", idOrUid, app.id)
                .firstResultOptional();
    }
}
