package dev.postrider.endpoint;

import dev.postrider.base.json.Patch;
import dev.postrider.base.paging.Page;
import dev.postrider.tenancy.access.Caller;
import dev.postrider.tenancy.access.CurrentCaller;
import dev.postrider.tenancy.application.Application;
import dev.postrider.tenancy.application.Applications;
import dev.postrider.tenancy.application.KeepIdQuery;
import jakarta.inject.Singleton;
import org.jboss.resteasy.reactive.RestResponse;

/** What the routes of ordinary and of operational endpoints do. They differ in their application and their permissions. */
@Singleton
final class EndpointOperations {
    private final Applications applications;
    private final Endpoints endpoints;
    private final EndpointLists lists;
    private final EndpointSecrets secrets;
    private final EndpointHeaders headers;
    private final CurrentCaller current;

    EndpointOperations(
            Applications applications,
            Endpoints endpoints,
            EndpointLists lists,
            EndpointSecrets secrets,
            EndpointHeaders headers,
            CurrentCaller current) {
        this.applications = applications;
        this.endpoints = endpoints;
        this.lists = lists;
        this.secrets = secrets;
        this.headers = headers;
        this.current = current;
    }

    InApplication in(String idOrUid) {
        return new InApplication(applications.require(current.get(), idOrUid));
    }

    InApplication operational() {
        return new InApplication(applications.operational(current.get()));
    }

    /** Each method takes an endpoint's id or uid. */
    final class InApplication {
        private final Caller caller = current.get();
        private final Application app;

        private InApplication(Application app) {
            this.app = app;
        }

        Page<EndpointOut> list(EndpointQuery query) {
            return lists.list(caller, app, query).map(this::show);
        }

        EndpointOut create(EndpointIn in) {
            return show(endpoints.create(caller, app, in));
        }

        EndpointOut get(String endpoint) {
            return show(require(endpoint));
        }

        RestResponse<EndpointOut> put(String endpoint, KeepIdQuery query, EndpointIn in) {
            return endpoints.put(caller, app, endpoint, in, query).toResponse(this::show);
        }

        EndpointOut patch(String endpoint, Patch<EndpointIn> patch) {
            return show(endpoints.update(caller, require(endpoint), EndpointIn.changeBy(patch)));
        }

        void delete(String endpoint) {
            endpoints.delete(caller, require(endpoint));
        }

        SecretOut secret(String endpoint) {
            return secrets.reveal(caller, require(endpoint));
        }

        void rotateSecret(String endpoint, SecretRotateIn in) {
            secrets.rotate(caller, require(endpoint), in);
        }

        HeadersOut headers(String endpoint) {
            return headers.show(caller, require(endpoint));
        }

        void replaceHeaders(String endpoint, HeadersIn in) {
            headers.replace(caller, require(endpoint), in);
        }

        void patchHeaders(String endpoint, HeadersPatchIn in) {
            headers.patch(caller, require(endpoint), in);
        }

        private Endpoint require(String idOrUid) {
            return endpoints.require(caller, app, idOrUid);
        }

        private EndpointOut show(EndpointSummary endpoint) {
            return endpoints.show(caller, endpoint);
        }
    }
}
