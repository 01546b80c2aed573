import Quickshell

PanelWindow { // qmllint disable uncreatable-type
    implicitWidth: 490
    implicitHeight: 160
}
