-- Named operators. In a table of their own, so that a release that knows nothing of read-only ones finds none.
create table postrider.operator_token (
    id text collate "C" primary key,
    name text not null,
    token_hash bytea not null unique,
    token_hint text not null,
    read_only boolean not null,
    created_at timestamptz not null,
    expires_at timestamptz,
    revoked_at timestamptz,
    last_used_at timestamptz
);

-- Nodes may log in as another role than the one that migrates, so it gets the owner and the grants of api_key.
do $$
declare
    v_model pg_class := (select c from pg_class c where oid = 'postrider.api_key'::regclass);
    v_grant record;
begin
    execute format('alter table postrider.operator_token owner to %s', v_model.relowner::regrole);
    for v_grant in select * from aclexplode(v_model.relacl) loop
        execute format('grant %s on postrider.operator_token to %s', v_grant.privilege_type,
                       case when v_grant.grantee = 0 then 'public' else v_grant.grantee::regrole::text end);
    end loop;
end
$$;
