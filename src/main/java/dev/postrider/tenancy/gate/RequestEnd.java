package dev.postrider.tenancy.gate;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.ext.web.RoutingContext;

/** When a request has been answered or its client has gone. Vert.x tells only the handlers that it has by then. */
final class RequestEnd {
    private static final String KEY = "postrider.end";

    private RequestEnd() {}

    /** Call it before the request waits for anything. */
    static Future<Void> watch(RoutingContext request) {
        Promise<Void> end = Promise.promise();
        request.put(KEY, end.future()).addEndHandler(ended -> end.tryComplete());
        return end.future();
    }

    static Future<Void> of(RoutingContext request) {
        return request.get(KEY);
    }
}
