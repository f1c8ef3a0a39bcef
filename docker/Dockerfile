# The `toss` command. From the repository's root: docker build -f docker/Dockerfile -t toss-neo .
FROM python:3.12-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/toss && /opt/toss/bin/pip install --no-cache-dir .

FROM python:3.12-slim
COPY --from=build /opt/toss /opt/toss
ENV PATH="/opt/toss/bin:$PATH"
RUN useradd --create-home --uid 1000 toss
USER 1000
# A new volume takes its owner from the folder that it is mounted on.
RUN mkdir /home/toss/.cache
WORKDIR /home/toss
ENTRYPOINT ["toss"]
CMD ["--help"]
