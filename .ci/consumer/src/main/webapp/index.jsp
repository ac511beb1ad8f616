Hello, ${pageContext.request.remoteUser}
