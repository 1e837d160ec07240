package dev.postrider.portal.endpoint;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toSet;

import dev.postrider.endpoint.EndpointOut;
import dev.postrider.portal.catalogue.Catalogue;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the form of an endpoint begins with. */
public record EndpointDraft(
        String url,
        String description,
        List<Catalogue.Group> groups,
        Set<String> eventTypes,
        @Nullable List<String> channels,
        @Nullable Integer throttleRate,
        @Nullable String uid) {
    static EndpointDraft blank(List<Catalogue.Group> groups) {
        return new EndpointDraft("", "", groups, Set.of(), null, null, null);
    }

    static EndpointDraft of(EndpointOut endpoint, List<Catalogue.Group> groups) {
        return new EndpointDraft(
                endpoint.url(),
                endpoint.description(),
                groups,
                new LinkedHashSet<>(requireNonNullElse(endpoint.eventTypes(), List.of())),
                endpoint.channels(),
                endpoint.throttleRate(),
                endpoint.uid());
    }

    public boolean wants(String eventType) {
        return eventTypes.contains(eventType);
    }

    /** Patterns, and types that are archived or hidden. Saving the form must not drop them. */
    public List<String> unlisted() {
        Set<String> listed = groups.stream()
                .flatMap(group -> group.entries().stream())
                .map(Catalogue.Entry::name)
                .collect(toSet());
        return eventTypes.stream().filter(type -> !listed.contains(type)).toList();
    }
}
