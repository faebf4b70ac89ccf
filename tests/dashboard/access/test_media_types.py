import mimetypes


def test_scripts_are_served_as_scripts_whatever_the_registry_says(serve, tmp_path):
    (tmp_path / "assets" / "page.js").write_text("1")
    mimetypes.add_type("text/plain", ".js")
    with serve(loopback=True).test_client().get("/assets/page.js") as reply:
        assert (reply.mimetype, reply.headers["X-Content-Type-Options"]) == ("text/javascript", "nosniff")
