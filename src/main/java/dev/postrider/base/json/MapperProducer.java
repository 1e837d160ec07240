package dev.postrider.base.json;

import com.fasterxml.jackson.databind.ObjectMapper;
import jakarta.inject.Singleton;

final class MapperProducer {
    @jakarta.enterprise.inject.Produces
    @Singleton
    ObjectMapper mapper() {
        return Json.MAPPER;
    }
}
