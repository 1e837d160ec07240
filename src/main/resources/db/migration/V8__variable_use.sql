do $$
begin
    if not has_schema_privilege('postrider', 'create')
       or not pg_has_role((select relowner from pg_class where oid = 'postrider.endpoint'::regclass), 'usage') then
        raise insufficient_privilege using message =
            'The tables must change; run `postrider migrate` as the role that owns them, which needs CREATE on the schema';
    end if;
end
$$;

-- When an endpoint's script ran with variables. Its output from that time stays secret after they are gone.
-- It has no foreign key, which would hold up changes to endpoints while the audit log is read below.
create table postrider.variable_use (
    endpoint_id text collate "C" primary key,
    tenant_id text collate "C" not null,
    since timestamptz not null,
    -- When such a script was last saved or replaced. Whether the present script is one is sealed in the endpoint.
    until timestamptz
);
create index variable_use_by_tenant on postrider.variable_use (tenant_id);

-- Nodes may log in as another role than the one that migrates, so it gets the owner and the grants of endpoint.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.endpoint'::regclass);
    v_grant record;
begin
    execute format('alter table postrider.variable_use owner to %s', v_model.relowner::regrole);
    for v_grant in select * from aclexplode(v_model.relacl) loop
        execute format('grant %s on postrider.variable_use to %s', v_grant.privilege_type,
                       case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
    end loop;
end
$$;

-- The audit log tells when scripts were saved, but not what they held. Any that was replaced may have had variables.
insert into postrider.variable_use (endpoint_id, tenant_id, since, until)
select e.id, e.tenant_id, coalesce(saved.first_at, e.created_at), case when saved.times > 1 then saved.last_at end
from postrider.endpoint e
left join (select target_id, count(*) as times, min(created_at) as first_at, max(created_at) as last_at
           from postrider.audit_entry where action = 'endpoint.transformation.update' group by target_id) saved
    on saved.target_id = e.id
where saved.times > 0 or e.transformation is not null;
