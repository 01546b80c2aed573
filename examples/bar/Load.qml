import QtQuick
import Quickshell
import Quickshell.Io

// CPU and memory use, in percent.
Scope {
    id: root

    property int cpu: 0
    property int memory: 0
    property var last: ({
            total: 0,
            idle: 0
        })

    FileView {
        id: stat

        path: "/proc/stat"
        onLoaded: {
            const ticks = text().split(/\s+/, 9).slice(1).map(Number);
            const now = {
                total: ticks.reduce((a, b) => a + b),
                idle: ticks[3] + ticks[4]
            };
            root.cpu = 100 * (1 - (now.idle - root.last.idle) / (now.total - root.last.total));
            root.last = now;
        }
    }

    FileView {
        id: meminfo

        path: "/proc/meminfo"
        onLoaded: {
            const read = name => Number(new RegExp(`${name}:\\s+(\\d+)`).exec(text())[1]);
            root.memory = 100 * (1 - read("MemAvailable") / read("MemTotal"));
        }
    }

    Timer {
        interval: 3000
        running: true
        repeat: true
        onTriggered: {
            stat.reload();
            meminfo.reload();
        }
    }
}
