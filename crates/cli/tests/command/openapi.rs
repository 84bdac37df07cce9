//! Derives the OpenAPI document from the protocol's Rust types. `UPDATE_EXPECT=1` rewrites the file.

use expect_test::expect_file;
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

fn schemas() -> Map<String, Value> {
    let settings = SchemaSettings::draft2020_12()
        .with(|settings| settings.definitions_path = "/components/schemas".into());
    let (mut reading, mut writing) = (
        settings.clone().for_deserialize().into_generator(),
        settings.for_serialize().into_generator(),
    );
    querybox::schemas(&mut reading, &mut writing);
    // A meaning goes both ways, and what may be read covers what is written.
    let mut schemas = writing.take_definitions(true);
    schemas.extend(reading.take_definitions(true));
    schemas["Request"]["oneOf"] =
        ["query", "boxes", "queryset", "meaning"].map(|key| json!({"required": [key]})).into();
    schemas.insert("Health".into(), json!({"type": "object", "properties": {"status": {"const": "ok"}}, "required": ["status"]}));
    schemas.insert("Error".into(), json!({"$ref": "#/components/schemas/Failure"}));
    for schema in schemas.values_mut().filter(|schema| schema.get("properties").is_some()) {
        schema["additionalProperties"] = false.into();
    }
    schemas
}

#[test]
fn the_document_is_not_stale() {
    let content = |name: &str| json!({"application/json": {"schema": {"$ref": format!("#/components/schemas/{name}")}}});
    let response = |description: &str, name: &str| json!({"description": description, "content": content(name)});
    let query = json!({
        "operationId": "query",
        "requestBody": {"required": true, "content": content("Request")},
        "responses": {
            "200": response("The answer. A broken query is answered too.", "Answer"),
            "400": response("The request is malformed, or its answer would be too large.", "Error"),
            "408": response("The body came too slowly.", "Error"),
            "413": response("The body is too large.", "Error"),
            "503": response("The service is full. Try again after the seconds in Retry-After.", "Error"),
        },
    });
    let itself = json!({"description": "This description.", "content": {"application/json": {"schema": {"type": "object"}}}});
    let mut document = json!({
        "openapi": "3.1.0",
        "info": {"title": "querybox", "version": "1", "description": "Reads a search, and answers with its diagnostics and a request for the engine."},
        "paths": {
            "/v1/query": {"post": query},
            "/health": {"get": {"operationId": "health", "responses": {"200": response("The service is up.", "Health")}}},
            "/openapi.json": {"get": {"operationId": "openapi", "responses": {"200": itself}}},
        },
        "components": {"schemas": schemas()},
    });
    document.sort_all_objects();
    expect_file!["../../src/serve/openapi.json"].assert_eq(&format!("{document:#}\n"));
}
