package dev.postrider.message.polling;

import dev.postrider.base.json.Rules;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jboss.resteasy.reactive.RestPath;

public class ConsumerPath extends DestinationPath {
    @RestPath("consumer_id")
    @Parameter(description = "Your name for a reader that has a position of its own.", example = "worker-1")
    public String consumer = "";

    String consumerId() {
        Rules.requireNameInPath("consumer_id", consumer);
        return consumer;
    }
}
