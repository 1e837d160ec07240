package dev.postrider.base.db;

import static org.assertj.core.api.Assertions.assertThat;

import dev.postrider.testing.ApiTest;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManagerFactory;
import java.util.ArrayList;
import java.util.List;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.metamodel.mapping.AttributeMapping;
import org.junit.jupiter.api.Test;

@QuarkusTest
class EntityListsTest extends ApiTest {
    @Inject
    EntityManagerFactory entities;

    /** At each flush, Hibernate compares a mutable list with its copy in quadratic time. */
    @Test
    void everyListIsDeclaredImmutable() {
        List<AttributeMapping> attributes = new ArrayList<>();
        entities.unwrap(SessionFactoryImplementor.class)
                .getMappingMetamodel()
                .forEachEntityDescriptor(entity -> entity.getAttributeMappings().forEach(attributes::add));

        assertThat(attributes)
                .filteredOn(attribute -> attribute.getJavaType().getJavaTypeClass() == List.class)
                .isNotEmpty()
                .filteredOn(attribute ->
                        attribute.getAttributeMetadata().getMutabilityPlan().isMutable())
                .as("lists without @Mutability(Immutability.class)")
                .isEmpty();
    }

    @Test
    void aListThatOnlyChangesItsOrderIsStored() {
        String delivery = tenant.endpoint(app, receiver) + "/delivery";
        api.patch(delivery, "{'retrySchedule': [5, 10]}").expect(200);

        api.patch(delivery, "{'retrySchedule': [10, 5]}").expect(200);

        assertThat(api.get(delivery).expect(200).path("retrySchedule")).hasToString("[10,5]");
    }
}
