"""The dispatch benchmark's tree in CherryPy. Usage: cherrypy-tree.py PORT"""

import sys

import cherrypy


class Articles:
    @cherrypy.expose
    def show(self, slug):
        cherrypy.response.headers["Content-Type"] = "text/plain"
        return f"Article {slug}"


class Blog:
    articles = Articles()


class Root:
    blog = Blog()


cherrypy.config.update(
    {"environment": "production", "server.socket_host": "127.0.0.1", "server.socket_port": int(sys.argv[1])}
)
cherrypy.quickstart(Root())
